using System.Buffers.Text;
using IngestProxy.Extraction.Formats.Pdf.Lines;
using IngestProxy.Extraction.Formats.Pdf.Objects;

namespace IngestProxy.Extraction.Formats.Pdf.Content;

/// <summary>Knows the number of the marked stretch that is open in a page's own content (14.7.4.2).</summary>
internal struct MarkedContentNumbers
{
    private int _depth,
        _numberedDepth;

    private static ReadOnlySpan<byte> Key => "/MCID"u8;

    /// <param name="named">The stretch's properties, if it names them among the page's resources.</param>
    /// <param name="content">The content up to the end of the operator.</param>
    /// <param name="dictionaryStart">Where its own properties begin in that, or -1.</param>
    /// <param name="page">Gets the number for its next runs.</param>
    public void Begin(PdfDictionary? named, ReadOnlySpan<byte> content, int dictionaryStart, PageGlyphs page)
    {
        var own =
            dictionaryStart >= 0 ? content[dictionaryStart..]
            : named is null ? []
            : BytesOfNumber(named);
        var number = NumberIn(own);
        _depth++;
        if (number >= 0 && _numberedDepth == 0)
        {
            page.MarkedContent = number;
            _numberedDepth = _depth;
        }
    }

    public void End(PageGlyphs page)
    {
        if (_depth == _numberedDepth)
        {
            page.MarkedContent = GlyphRun.Unmarked;
            _numberedDepth = 0;
        }

        if (_depth > 0)
        {
            _depth--;
        }
    }

    private static ReadOnlySpan<byte> BytesOfNumber(PdfDictionary named) =>
        named.PositionOf("MCID") is var at && at >= Key.Length ? named.Origin.Bytes.Span[(at - Key.Length)..] : [];

    // Every line may have a dictionary, so none is parsed.
    private static int NumberIn(ReadOnlySpan<byte> properties)
    {
        if (properties.IndexOf(Key) is not (>= 0 and var at))
        {
            return GlyphRun.Unmarked;
        }

        var value = properties[PdfSyntax.TokenStart(properties, at + Key.Length)..];
        return Utf8Parser.TryParse(value, out int number, out _) ? number : GlyphRun.Unmarked;
    }
}
