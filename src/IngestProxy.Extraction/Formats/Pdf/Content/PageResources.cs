using IngestProxy.Extraction.Formats.Pdf.Fonts;
using IngestProxy.Extraction.Formats.Pdf.Objects;

namespace IngestProxy.Extraction.Formats.Pdf.Content;

/// <summary>What the names in a page's or a form's content stand for (ISO 32000-1, 7.8.3).</summary>
/// <param name="own">The resources of the page or form.</param>
/// <param name="page">Those of the page, which stand in for a kind that a form's lack.</param>
/// <param name="fonts">The file's fonts so far.</param>
internal sealed class PageResources(PdfDictionary? own, PdfDictionary? page, FontCache fonts)
{
    // A page changes its font hundreds of times among a few, and their names are short enough to be numbers.
    private const int RecentFonts = 16;

    private readonly ulong[] _recentNames = new ulong[RecentFonts];
    private readonly PdfFont?[] _recentFonts = new PdfFont[RecentFonts];
    private int _recentCount;

    public PageResources ForForm(PdfDictionary form) =>
        form.Dictionary("Resources") is { } inner ? new(inner, page, fonts) : this;

    public PdfDictionary? Find(string kind, ReadOnlySpan<byte> name) =>
        (own?.Dictionary(kind) ?? page?.Dictionary(kind))?.Dictionary(PdfParser.DecodeName(name));

    public PdfFont Font(ReadOnlySpan<byte> name)
    {
        if (name.Length > sizeof(ulong))
        {
            return ReadFont(name);
        }

        var key = 0UL;
        foreach (var next in name)
        {
            key = (key << 8) | next;
        }

        for (var index = 0; index < Math.Min(_recentCount, RecentFonts); index++)
        {
            if (_recentNames[index] == key)
            {
                return _recentFonts[index]!;
            }
        }

        var font = ReadFont(name);
        var slot = _recentCount++ % RecentFonts;
        _recentNames[slot] = key;
        _recentFonts[slot] = font;
        return font;
    }

    private PdfFont ReadFont(ReadOnlySpan<byte> name) =>
        fonts.Read(Find("Font", name) ?? throw new PdfDoubtException("a missing font"));
}
