using IngestProxy.Extraction.Containers;
using SharpCompress.Crypto;

namespace IngestProxy.Extraction.Formats.Archives;

/// <summary>
/// Checks the CRC-32 of a file once all of it has been read. The source is disposed of with this stream.
/// </summary>
internal sealed class ChecksummedStream(Stream source, uint stated) : ForwardStream
{
    private readonly Crc32Stream _checksum = new(Null);

    /// <exception cref="InvalidDataException">The file has ended, and has another checksum.</exception>
    public override int Read(Span<byte> buffer)
    {
        var count = source.Read(buffer);
        _checksum.Write(buffer[..count]);
        var hasEnded = count == 0 && !buffer.IsEmpty;
        return hasEnded && _checksum.Crc != stated ? throw new InvalidDataException("its checksum is wrong.") : count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            source.Dispose();
            _checksum.Dispose();
        }

        base.Dispose(disposing);
    }
}
