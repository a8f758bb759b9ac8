using System.IO.Compression;

namespace IngestProxy.Extraction.Containers;

/// <summary>
/// What a gzip file holds. Unlike .NET's stream alone, it tells a file that was cut off from one that has ended.
/// </summary>
internal sealed class GzipContent : ForwardStream
{
    private readonly Source _source;
    private readonly GZipStream _gzip;
    private bool _hasEnded;

    public GzipContent(ReadOnlyMemory<byte> file)
    {
        _source = new Source(file);
        _gzip = new GZipStream(_source, CompressionMode.Decompress);
    }

    /// <exception cref="EndOfStreamException">The file ends inside a member.</exception>
    public override int Read(Span<byte> buffer)
    {
        if (_hasEnded || buffer.IsEmpty)
        {
            return 0;
        }

        var count = _gzip.Read(buffer);
        if (count > 0)
        {
            return count;
        }

        // Offering padding shows how the file has ended. After a whole member, the decompressor stops at the padding.
        // Inside a member, it takes the padding for data and asks for more.
        _hasEnded = true;
        _source.OfferPadding();
        var hasEndedAfterMember = _gzip.Read(buffer) == 0 && !_source.IsExhausted;
        return hasEndedAfterMember ? 0 : throw new EndOfStreamException();
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _gzip.Dispose();
        }

        base.Dispose(disposing);
    }

    private sealed class Source(ReadOnlyMemory<byte> file) : ForwardStream
    {
        private ReadOnlyMemory<byte> _rest = file;

        /// <summary>Whether more has been asked for than there is.</summary>
        public bool IsExhausted { get; private set; }

        public void OfferPadding()
        {
            _rest = new byte[2];
            IsExhausted = false;
        }

        public override int Read(Span<byte> buffer)
        {
            var count = Math.Min(buffer.Length, _rest.Length);
            IsExhausted = _rest.IsEmpty;
            _rest.Span[..count].CopyTo(buffer);
            _rest = _rest[count..];
            return count;
        }
    }
}
