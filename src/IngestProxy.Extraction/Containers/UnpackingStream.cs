using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Containers;

/// <summary>Counts what comes out of a container against the budget, and ends where the data is damaged.</summary>
internal sealed class UnpackingStream(Stream source, ExtractionBudget budget) : ForwardStream
{
    private bool _damaged;

    public override bool IsDamaged => _damaged;

    public override int Read(Span<byte> buffer)
    {
        if (_damaged) return 0;
        try
        {
            var count = source.Read(buffer);
            budget.SpendInflated(count);
            return count;
        }
        catch (Exception fault) when (!ParserFaults.CostsTheHost(fault)) // Each decompressor has exceptions of its own.
        {
            _damaged = true;
            return 0;
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing) source.Dispose();
        base.Dispose(disposing);
    }
}
