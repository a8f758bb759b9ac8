using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.Pdf.Fonts;

/// <summary>
/// How a composite font cuts strings into codes, and which glyph each code draws (ISO 32000-1, 9.7.5).
/// </summary>
internal sealed class CidMap
{
    // Null for the identity.
    private CodeTable? _glyphs;

    public int CodeLength { get; private set; } = 2;

    public bool IsIdentity => _glyphs is null;

    public int this[int code] => _glyphs is null ? code : _glyphs[code];

    /// <summary>Reads Identity-H, or an embedded CMap that is horizontal and has codes of one length.</summary>
    public static CidMap Read(PdfDictionary font, ExtractionBudget budget)
    {
        if (font.Name("Encoding") is "Identity-H")
        {
            return new CidMap();
        }

        if (font.Dictionary("Encoding") is not { } stream)
        {
            throw new PdfDoubtException("a named CMap other than Identity-H");
        }

        using var buffer = new PdfBuffer();
        var glyphs = new CodeTable();
        var length = 0;
        for (var reader = new CMapReader(stream, buffer, budget); reader.NextSection() is { IsEmpty: false } section; )
        {
            if (section.SequenceEqual("codespacerange"u8))
            {
                length = length == 0 ? ReadCodeLength(ref reader) : throw CMapReader.Damaged();
            }
            else if (section.SequenceEqual("cidchar"u8))
            {
                ReadSection(ref reader, glyphs, hasRanges: false);
            }
            else if (section.SequenceEqual("cidrange"u8))
            {
                ReadSection(ref reader, glyphs, hasRanges: true);
            }
        }

        if (length is not (1 or 2) || stream.Has("UseCMap"))
        {
            throw CMapReader.Damaged();
        }

        return new CidMap { _glyphs = glyphs, CodeLength = length };
    }

    private static int ReadCodeLength(ref CMapReader reader)
    {
        reader.ReadCode();
        reader.ReadCode();
        reader.EndSection();
        return reader.CodeLength;
    }

    private static void ReadSection(ref CMapReader reader, CodeTable glyphs, bool hasRanges)
    {
        for (var left = reader.Count; left > 0; left--)
        {
            var code = reader.ReadCode();
            var last = hasRanges ? reader.ReadCode() : code;
            for (var glyph = reader.ReadNumber(); code <= last; code++)
            {
                glyphs[code] = glyph++;
            }
        }

        reader.EndSection();
    }
}
