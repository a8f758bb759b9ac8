using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.Pdf.Fonts;

/// <summary>
/// The meaning of the codes of one page for which PDFium has none. It does not know the names of ligatures, such as
/// <c>f_f_i</c>, nor a ToUnicode map that is only a name, and drops a whole ToUnicode map that has a code of three
/// bytes. PDFium tells a font only by its name, so all fonts of that name must agree.
/// </summary>
internal sealed class UnmappedCodes(PdfDictionary? page, ExtractionBudget budget)
{
    // The most forms and fonts of a page that are looked at.
    private const int MostForms = 1024,
        MostFonts = 1024;

    private readonly Dictionary<string, Namesakes> _byName = [];
    private PdfDictionary[]? _fonts;

    /// <returns>Null if the file does not say what the code means.</returns>
    public string? TextOf(string fontName, uint code)
    {
        if (code > CodeTable.LastCode)
        {
            return null;
        }

        try
        {
            var (simple, composite) = NamesakesOf(fontName);
            var mayBeSimple = code <= byte.MaxValue && simple.Length > 0;
            if (mayBeSimple && composite.Length > 0)
            {
                return null;
            }

            // A font is not the one if PDFium knows its encoding for the code, or has read its map.
            var texts = mayBeSimple
                ? simple.Select(font => font.NamedTextOf((int)code)).Where(text => !string.IsNullOrEmpty(text))
                : composite.Where(map => map is not { IsKnownToPdfium: true }).Select(map => map?[(int)code]);
            return texts.Distinct().ToList() is [var only] ? only : null;
        }
        catch (PdfDoubtException)
        {
            _byName[fontName] = new Namesakes([], []);
            return null;
        }
    }

    private Namesakes NamesakesOf(string fontName)
    {
        if (_byName.TryGetValue(fontName, out var known))
        {
            return known;
        }

        var fonts = (_fonts ??= FindFonts())
            .Where(font => HasName(font, fontName))
            .ToLookup(font => font.Name("Subtype") is "Type0");
        return _byName[fontName] = new Namesakes([.. fonts[false].Select(EncodingOf)], [.. fonts[true].Select(MapOf)]);
    }

    private ToUnicodeMap? MapOf(PdfDictionary font) =>
        font.Name("ToUnicode") is "Identity-H" or "Identity-V"
            ? ToUnicodeMap.Identity()
            : ToUnicodeMap.Read(font, budget);

    private SimpleEncoding EncodingOf(PdfDictionary font) =>
        new(font, font.Dictionary("FontDescriptor"), StandardFonts.Find(font.Name("BaseFont")), budget);

    // PDFium calls a standard font by its proper name, such as Helvetica for Arial.
    private static bool HasName(PdfDictionary font, string name) =>
        (font.Name("BaseFont") ?? "") == name
        || (
            StandardFonts.Find(name) is not StandardFont.None and var standard
            && StandardFonts.Find(font.Name("BaseFont")) == standard
        );

    private PdfDictionary[] FindFonts()
    {
        if (page is null || PdfPageTree.Inherited(page, "Resources") is not PdfDictionary resources)
        {
            return [];
        }

        var all = PdfDictionary.Walk([resources], own =>
            ValuesOf(own, "XObject").SelectMany(form => form.Dictionaries("Resources"))
        );
        return [.. all.Take(MostForms).SelectMany(own => ValuesOf(own, "Font")).Distinct().Take(MostFonts)];
    }

    private static IEnumerable<PdfDictionary> ValuesOf(PdfDictionary resources, string kind) =>
        resources.Dictionary(kind) is { } named ? named.Keys.SelectMany(named.Dictionaries) : [];

    private sealed record Namesakes(SimpleEncoding[] Simple, ToUnicodeMap?[] Composite);
}
