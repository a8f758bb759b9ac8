using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Containers;

/// <summary>Counts what comes out of a container against the budget, and ends where the data is damaged.</summary>
internal sealed class UnpackingStream(Stream source, ExtractionBudget budget) : Stream
{
    private bool _damaged;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(Span<byte> buffer)
    {
        if (_damaged) return 0;
        try
        {
            var count = source.Read(buffer);
            budget.SpendInflated(count);
            return count;
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException or FormatException)
        {
            _damaged = true;
            return 0;
        }
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing) source.Dispose();
        base.Dispose(disposing);
    }
}
