using System.Buffers;
using IngestProxy.Capacity;
using IngestProxy.Extraction.Input;
using IngestProxy.Http;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Writes.Items;

/// <summary>
/// What one item holds from the start of its work until it has been sent: a lease, and perhaps a temp file.
/// </summary>
internal sealed class ItemMemory(MemoryLease lease) : IDisposable
{
    // What an item with an outcome holds beside its source.
    private const int BytesPerItem = 512;

    // A smaller source is not worth a file.
    private const int SmallestForFile = 256 << 10;

    private Spool? _file;

    /// <summary>
    /// Sets the lease to what the item's outcome holds. A source that is larger than expected, and for which there is
    /// no room, moves to the temp folder.
    /// </summary>
    /// <param name="item">The item, whose outcome has been set.</param>
    /// <param name="part">The part of the budget that the lease belongs to.</param>
    /// <returns>The size of the outcome, wherever it is now.</returns>
    public long Settle(WriteItem item, MemoryBudgetPart part)
    {
        var bytes = item.Outcome switch
        {
            null => 0,
            Enriched enriched => BytesPerItem + enriched.Source.MemoryBytes,

            // A message can quote the document, and its cause can quote it again.
            Failed failed => BytesPerItem + (2L * sizeof(char) * failed.Error.Message.Length),
            _ => BytesPerItem,
        };
        var isLargerThanExpected = bytes > Math.Max(lease.Bytes, SmallestForFile);
        lease.Resize(bytes);
        if (isLargerThanExpected && part.IsOverdrawn && item.Outcome is Enriched large)
        {
            MoveToFile(item, large);
        }

        return bytes;
    }

    public void Dispose()
    {
        lease.Dispose();
        _file?.Dispose();
    }

    private void MoveToFile(WriteItem item, Enriched enriched)
    {
        const int PieceLength = 64 << 10;
        using var source = enriched.Source;
        _file = new Spool(memoryLimit: PieceLength);
        try
        {
            foreach (var piece in source.Pieces)
            {
                _file.Write(piece.Span);
            }

            var spooled = new OutputBuffer();
            spooled.Append(_file.Complete());
            item.Outcome = enriched with { Source = spooled };
        }
        catch (SpoolException fault)
        {
            item.Outcome = new Undelivered(Errors.Of(fault)!);
        }

        lease.Resize(BytesPerItem);
    }
}
