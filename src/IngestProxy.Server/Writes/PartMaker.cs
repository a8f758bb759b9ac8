using IngestProxy.Requests;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes;

/// <summary>
/// The second step of the write path: enriches items side by side, and cuts them into consecutive parts that are
/// forwarded one after the other. Most requests are one part.
/// </summary>
/// <param name="items">With their work assigned.</param>
/// <param name="request">That they came in.</param>
/// <param name="enrich">Gives an item's outcome.</param>
internal sealed class PartMaker(
    IReadOnlyList<WriteItem> items, WriteRequest request, Func<WriteItem, ValueTask<Outcome?>> enrich)
{
    /// <summary>
    /// A part takes no further item once its enriched sources hold this much memory. Elastic advises bulks of a few
    /// tens of megabytes at most.
    /// </summary>
    public const int FullPartBytes = 8 << 20;

    // What an enriched item holds beside its source.
    private const int BytesPerItem = 512;

    private int _taken;
    private long _partBytes;

    public bool HasMore => _taken < items.Count;

    public async Task<IReadOnlyList<WriteItem>> EnrichNextAsync()
    {
        var first = _taken;
        _partBytes = 0;
        await Concurrently.ForEachAsync(TakeItemsWithWork(), EnrichAsync);

        var isFirstOfSeveral = first == 0 && HasMore && !request.Exchange.MayHaveWritten;
        if (isFirstOfSeveral && items.Skip(_taken).Any(request.IsInvalidatedBy)) LeaveAllToCluster();
        return first == 0 && !HasMore ? items : [.. items.Skip(first).Take(_taken - first)];
    }

    private async ValueTask EnrichAsync(WriteItem item)
    {
        item.Outcome = await enrich(item);
        var sourceBytes = (item.Outcome as Enriched)?.Source.MemoryBytes ?? 0;
        if (item.Outcome is not null) Interlocked.Add(ref _partBytes, sourceBytes + BytesPerItem);
    }

    // Is read an item at a time, as there is room for one more to run, and so sees how full the part has become.
    private IEnumerable<WriteItem> TakeItemsWithWork()
    {
        Dictionary<int, bool> isMergedById = [];
        var mayHaveToWait = request.MayRepeatIds && items.Skip(_taken).Any(item => item.Work == ItemWork.Merge);
        while (HasMore && Volatile.Read(ref _partBytes) < FullPartBytes)
        {
            var item = items[_taken];
            if (mayHaveToWait && MustWaitForEarlierItem(item, isMergedById)) yield break;
            _taken++;
            if (item.Work != ItemWork.None) yield return item;
        }
    }

    // A merged update reads its document, and may have to be merged again. So it shares its part with no item of its id.
    private static bool MustWaitForEarlierItem(WriteItem item, Dictionary<int, bool> isMergedById)
    {
        if (item.IdHash is not { } id) return false;
        var isMerged = item.Work == ItemWork.Merge;
        return !isMergedById.TryAdd(id, isMerged) && (isMerged || isMergedById[id]);
    }

    // The cluster refuses a whole request for one invalid item, which it could not do once a part has been written.
    private void LeaveAllToCluster()
    {
        foreach (var item in items.Where(item => item.Work != ItemWork.None)) item.Reset();
        _taken = items.Count;
    }
}
