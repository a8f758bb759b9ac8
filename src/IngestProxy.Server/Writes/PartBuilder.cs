using IngestProxy.Capacity;
using IngestProxy.Http;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes;

/// <summary>
/// The second step of the write path: enriches items side by side, and cuts them into consecutive parts that are
/// forwarded one after the other. Most requests are one part.
/// </summary>
/// <param name="items">The items, with their work assigned.</param>
/// <param name="request">The request that the items came in.</param>
/// <param name="memory">The part of the budget that holds the enriched sources.</param>
/// <param name="enrich">Gives an item's outcome.</param>
internal sealed class PartBuilder(
    IReadOnlyList<WriteItem> items,
    WriteRequest request,
    MemoryBudgetPart memory,
    Func<WriteItem, ValueTask<Outcome?>> enrich
)
{
    /// <summary>
    /// A part takes no further item once its enriched sources hold this much memory. Elastic advises bulks of a few
    /// tens of megabytes at most.
    /// </summary>
    public const int FullPartBytes = 8 << 20;

    // Most items only wait, for a worker or for the cluster, so the limit is far above the number of cores.
    private const int MostRunning = 128;

    // An item is expected to need the size of a file's text of the default length, until the first items have shown how
    // large this request's results are.
    private const int FirstExpectedBytes = 256 << 10;

    private readonly RunningTasks _running = new();
    private int _taken;
    private long _partBytes;
    private long _expectedBytes = FirstExpectedBytes;

    public bool HasMore => _taken < items.Count;

    /// <exception cref="ProxyException">There was no memory for the part's first item in time.</exception>
    public async Task<IReadOnlyList<WriteItem>> EnrichNextAsync()
    {
        var first = _taken;
        try
        {
            await StartItemsAsync();
        }
        finally
        {
            // Even after a failure every item must end first, because all of them read the request's memory.
            await _running.WhenAllAsync();
        }

        var isFirstOfSeveral = first == 0 && HasMore && !request.Exchange.MayHaveWritten;
        if (isFirstOfSeveral && items.Skip(_taken).Any(request.IsInvalidatedBy))
        {
            LeaveAllToCluster();
        }

        var isWholeRequest = first == 0 && !HasMore;
        return isWholeRequest ? items : [.. items.Skip(first).Take(_taken - first)];
    }

    private async Task StartItemsAsync()
    {
        _partBytes = 0;
        var mayHaveToWait = request.MayRepeatIds && items.Skip(_taken).Any(item => item.Work == ItemWork.Merge);
        Dictionary<int, bool> isMergedById = [];
        var isFirstWithWork = true;
        for (; HasMore; _taken++)
        {
            var item = items[_taken];
            if (mayHaveToWait && MustWaitForEarlierItem(item, isMergedById))
            {
                return;
            }

            if (item.Work == ItemWork.None)
            {
                continue;
            }

            // Only a part's first item waits for memory. Later ones would hold what others are waiting for.
            var lease = isFirstWithWork ? await memory.LeaseAsync(_expectedBytes) : await FindRoomAsync();
            isFirstWithWork = false;
            if (lease is null)
            {
                return;
            }

            _running.Add(items.Count == 1 ? EnrichAsync(item, lease) : Task.Run(() => EnrichAsync(item, lease)));
        }
    }

    // Returns null if the part takes no further item. Each running item that ends may make room for one.
    private async ValueTask<MemoryLease?> FindRoomAsync()
    {
        while (true)
        {
            var running = _running.Count;
            var held = Volatile.Read(ref _partBytes);
            var expected = Volatile.Read(ref _expectedBytes);
            if (held >= FullPartBytes)
            {
                return null;
            }

            var resultsWouldFit = running < 2 || running * expected < 2 * FullPartBytes;
            var mayStart = running < MostRunning && resultsWouldFit;
            if (mayStart && memory.TryLease(expected) is { } lease)
            {
                return lease;
            }

            if (running == 0)
            {
                return null;
            }

            await _running.WhenFewerThanAsync(running);
        }
    }

    private async Task EnrichAsync(WriteItem item, MemoryLease lease)
    {
        item.Memory = new ItemMemory(lease);
        item.Outcome = await enrich(item);
        var bytes = item.Memory.Settle(item, memory);
        Interlocked.Add(ref _partBytes, bytes);

        // The estimate rises at once and falls slowly. An update that is lost to a race does no harm.
        Volatile.Write(ref _expectedBytes, Math.Max(bytes, _expectedBytes / 8 * 7));
    }

    // A merged update reads its document, and may have to be merged again. So no other item of its id may be in the
    // same part.
    private static bool MustWaitForEarlierItem(WriteItem item, Dictionary<int, bool> isMergedById)
    {
        if (item.IdHash is not { } id)
        {
            return false;
        }

        var isMerged = item.Work == ItemWork.Merge;
        return !isMergedById.TryAdd(id, isMerged) && (isMerged || isMergedById[id]);
    }

    // The cluster refuses a whole request for one invalid item, which it could not do once a part has been written.
    private void LeaveAllToCluster()
    {
        foreach (var item in items.Where(item => item.Work != ItemWork.None))
        {
            item.Reset();
        }

        _taken = items.Count;
    }
}
