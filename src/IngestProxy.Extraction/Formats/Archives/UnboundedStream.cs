namespace IngestProxy.Extraction.Formats.Archives;

/// <summary>
/// A file that seems to have no end, though nothing can be read beyond it. The library takes an offset past the end for
/// one
/// in a further volume, starts again in the same file, and so never returns from a rar that was cut off.
/// </summary>
internal sealed class UnboundedStream(Stream file) : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => long.MaxValue / 2;

    public override long Position
    {
        get => file.Position;
        set => file.Position = value;
    }

    public override int Read(byte[] buffer, int offset, int count) => file.Read(buffer, offset, count);

    public override long Seek(long offset, SeekOrigin origin) => file.Seek(offset, origin);

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
