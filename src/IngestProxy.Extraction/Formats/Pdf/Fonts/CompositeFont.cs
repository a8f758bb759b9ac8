using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.Pdf.Fonts;

/// <summary>A Type 0 font (ISO 32000-1, 9.7) that writes horizontally.</summary>
internal sealed class CompositeFont : PdfFont
{
    // One more than each width, so that a width of 0 can be told from none.
    private readonly CodeTable _widths = new();
    private readonly CidMap _map;
    private readonly int _defaultWidth;
    private readonly bool _mayKnowMore;

    public CompositeFont(PdfDictionary font, CidMap map, ExtractionBudget budget)
        : base(ToUnicodeMap.Read(font, budget), map.CodeLength)
    {
        _map = map;
        if (font.List("DescendantFonts") is not [var only] || font.Resolve(only) is not PdfDictionary glyphs)
        {
            throw new PdfDoubtException("a composite font without glyphs");
        }

        // PDFium has the tables of Adobe's collections.
        _mayKnowMore =
            glyphs.Dictionary("CIDSystemInfo")?.Text("Ordering") is "GB1" or "CNS1" or "Japan1" or "Korea1" or "UCS"
            || font.Dictionary("ToUnicode") is null
            || !map.IsIdentity;
        _defaultWidth = (int)(glyphs.Real("DW") ?? 1000);
        if (glyphs.List("W") is { } widths)
        {
            ReadWidths(glyphs, widths);
        }
    }

    protected override float WidthOf(int code) =>
        _widths[_map[code]] is not 0 and var width ? width - 1 : _defaultWidth;

    protected override string? EncodedTextOf(int code) => _mayKnowMore ? null : "";

    // 9.7.4.3: a first code with a list of widths, or a range with one width.
    private void ReadWidths(PdfDictionary glyphs, List<object?> items)
    {
        for (var at = 0; at + 1 < items.Count; at += 2)
        {
            var code = NumberAt(items, at);
            if (glyphs.Resolve(items[at + 1]) is List<object?> widths)
            {
                for (var index = 0; index < widths.Count; index++)
                {
                    Set(code + index, NumberAt(widths, index));
                }
            }
            else if (at + 2 < items.Count)
            {
                var last = Math.Min(NumberAt(items, ++at), CodeTable.LastCode);
                var width = NumberAt(items, at + 1);
                for (; code <= last; code++)
                {
                    Set(code, width);
                }
            }
        }

        int NumberAt(List<object?> list, int index) =>
            (int)(glyphs.RealOf(list[index]) ?? throw new PdfDoubtException("odd widths"));

        // The first width of a code holds.
        void Set(int code, int width) => _widths[code] = _widths[code] is not 0 and var known ? known : width + 1;
    }
}
