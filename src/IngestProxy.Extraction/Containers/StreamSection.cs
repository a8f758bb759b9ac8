namespace IngestProxy.Extraction.Containers;

/// <summary>The next bytes of a stream, which stays open. Disposing of a section does nothing, so its rest can still be read.</summary>
internal sealed class StreamSection(Stream source, long length) : ForwardStream
{
    private long _left = length;

    public override bool IsDamaged => source is ForwardStream { IsDamaged: true };

    public override int Read(Span<byte> buffer)
    {
        var count = _left == 0 ? 0 : source.Read(buffer[..(int)Math.Min(buffer.Length, _left)]);
        _left -= count;
        return count;
    }
}
