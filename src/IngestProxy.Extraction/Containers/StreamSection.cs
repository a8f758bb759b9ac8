namespace IngestProxy.Extraction.Containers;

/// <summary>
/// The next bytes of a stream, which stays open. Disposing of a section does nothing, so its rest can still be read.
/// </summary>
/// <param name="source">The stream.</param>
/// <param name="length">How many bytes the section should have. Null for all the rest of the stream.</param>
internal sealed class StreamSection(Stream source, long? length = null) : ForwardStream
{
    private long _left = length ?? long.MaxValue;
    private bool _isCutOff;

    public override bool IsDamaged => _isCutOff || source is ForwardStream { IsDamaged: true };

    public override int Read(Span<byte> buffer)
    {
        var count = _left == 0 ? 0 : source.Read(buffer[..(int)Math.Min(buffer.Length, _left)]);
        _left -= count;
        _isCutOff |= count == 0 && !buffer.IsEmpty && length is not null && _left > 0;
        return count;
    }
}
