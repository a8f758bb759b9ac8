using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.Pdf.Fonts;

/// <summary>A Type 1, TrueType or Type 3 font (ISO 32000-1, 9.6), whose codes are single bytes.</summary>
internal sealed class SimpleFont : PdfFont
{
    private readonly PdfDictionary _font;
    private readonly SimpleEncoding _encoding;
    private readonly StandardFont _standard;
    private readonly List<object?>? _widths;
    private readonly long _firstCode,
        _lastCode;
    private readonly double _missingWidth,
        _type3Scale;

    public SimpleFont(PdfDictionary font, ExtractionBudget budget)
        : base(ToUnicodeMap.Read(font, budget), codeLength: 1)
    {
        var descriptor = font.Dictionary("FontDescriptor");
        (_font, _widths, _standard) = (font, font.List("Widths"), StandardFonts.Find(font.Name("BaseFont")));
        _encoding = new SimpleEncoding(font, descriptor, _standard, budget);
        if (_widths is null && (_standard is StandardFont.None || _encoding.IsEmbedded))
        {
            throw new PdfDoubtException("a font without widths");
        }

        // Chinese writers name a system font in GBK, and then use codes of two bytes whatever its dictionary says.
        if (!_encoding.IsEmbedded && font.Name("BaseFont") is ['%' or '\uFFFD', ..])
        {
            throw new PdfDoubtException("a font whose name is in a legacy charset");
        }

        (_firstCode, _lastCode) = (
            font.Number("FirstChar") ?? 0,
            font.Number("LastChar") is > 0 and var last ? last : byte.MaxValue
        );
        _missingWidth = descriptor?.Real("MissingWidth")
            ?? (_standard is StandardFont.Courier ? StandardFonts.CourierWidth : 0);
        if (font.Name("Subtype") is not "Type3")
        {
            return;
        }

        if (
            font.List("FontMatrix") is not [var across, _, _, _, _, _]
            || font.RealOf(across) is not (> 0 and var scale)
            || _widths is null
        )
        {
            throw new PdfDoubtException("an odd Type 3 font");
        }

        _type3Scale = scale * 1000;
        Em = MeasureEm(_widths);
    }

    // Whole numbers, as in PDFium: where a gap is just as wide as a space must be, the fractions would decide.
    protected override float WidthOf(int code)
    {
        if (_widths is null)
        {
            return StandardFonts.WidthOf(_standard, code, _encoding.TextOf(code) is [var only] ? only : '\0');
        }

        var index = code - _firstCode;
        var width =
            index >= 0 && index < _widths.Count && code <= _lastCode
                ? _font.RealOf(_widths[(int)index]) ?? 0
                : _missingWidth;
        return (int)(_type3Scale > 0 ? (width * _type3Scale) + 0.5 : width);
    }

    protected override string? EncodedTextOf(int code) => _encoding.TextOf(code);

    private float MeasureEm(List<object?> widths)
    {
        var sum = 0.0;
        var count = 0;
        foreach (var item in widths)
        {
            if (_font.RealOf(item) is > 0 and var width)
            {
                sum = sum + width;
                count = count + 1;
            }
        }

        return EmFor(sum * _type3Scale / count / 1000);
    }
}
