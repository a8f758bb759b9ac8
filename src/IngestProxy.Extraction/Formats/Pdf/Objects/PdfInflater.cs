using System.IO.Compression;
using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.Pdf.Objects;

/// <summary>
/// The Flate filter (ISO 32000-1, 7.4.4). It ends where its data is damaged or cut short. A wrong or missing checksum
/// costs nothing.
/// </summary>
internal sealed class PdfInflater : ForwardStream
{
    private readonly Source _source;
    private readonly DeflateStream _data;
    private readonly ExtractionBudget _budget;
    private bool _hasFailed;

    public PdfInflater(Stream packed, ExtractionBudget budget)
    {
        // RFC 1950, 2.2: the method is 8, there is no preset dictionary, and the header is a multiple of 31.
        var method = packed.ReadByte();
        var flags = packed.ReadByte();
        HasOddHeader = method >= 0 && ((method & 0xF) != 8 || (flags & 0x20) != 0 || ((method << 8) | flags) % 31 != 0);
        _source = new Source(packed);
        _budget = budget;
        _data = new DeflateStream(_source, CompressionMode.Decompress);
    }

    public bool HasOddHeader { get; }

    public override bool IsDamaged => _hasFailed || _source.IsCutShort;

    public override int Read(Span<byte> buffer)
    {
        if (_hasFailed)
        {
            return 0;
        }

        try
        {
            var count = _data.Read(buffer);
            _budget.CountInflated(count);
            return count;
        }
        catch (InvalidDataException)
        {
            _hasFailed = true;
            return 0;
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _data.Dispose();
            _source.Dispose();
        }

        base.Dispose(disposing);
    }

    /// <summary>
    /// .NET's decompressor does not tell that its data ended too soon, but only then does it ask for more.
    /// </summary>
    private sealed class Source(Stream packed) : ForwardStream
    {
        // Some writers only flush, which ends with an empty block, and never mark a block as the last.
        private static ReadOnlySpan<byte> EmptyBlock => [0, 0, 0xFF, 0xFF];

        private bool _mayEndHere = true;

        public bool IsCutShort { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            var count = packed.Read(buffer);
            if (count > 0)
            {
                _mayEndHere = buffer[Math.Max(0, count - 16)..count].IndexOf(EmptyBlock) >= 0;
            }
            else
            {
                IsCutShort = !_mayEndHere;
            }

            return count;
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing)
            {
                packed.Dispose();
            }

            base.Dispose(disposing);
        }
    }
}
