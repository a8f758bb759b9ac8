using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Containers;

/// <summary>Counts what comes out of a container against the budget, and ends where the data is damaged.</summary>
/// <param name="source">A library's decompressor or decoder. It is disposed of with this stream.</param>
/// <param name="budget">The budget of the file that was sent.</param>
/// <param name="statedLength">
/// The length that the container states. If less comes out, the data was cut off, which not every decompressor reports.
/// </param>
internal sealed class UnpackingStream(Stream source, ExtractionBudget budget, long statedLength = 0) : ForwardStream
{
    private bool _damaged;
    private long _missing = statedLength;

    public override bool IsDamaged => _damaged;

    public override int Read(Span<byte> buffer)
    {
        if (_damaged)
        {
            return 0;
        }

        try
        {
            var count = source.Read(buffer);
            budget.CountInflated(count);
            _missing -= count;
            _damaged = count == 0 && !buffer.IsEmpty && _missing > 0;
            return count;
        }
        catch (Exception fault) when (LibraryCall.IsRefusal(fault)) // Each decompressor has exceptions of its own.
        {
            _damaged = true;
            return 0;
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            source.Dispose();
        }

        base.Dispose(disposing);
    }
}
