using System.Runtime.CompilerServices;
using IngestProxy.Extraction.Formats.Pdf.Lines;

namespace IngestProxy.Extraction.Formats.Pdf.Native;

/// <summary>Measures the characters of one of PDFium's text objects, in points along its direction.</summary>
internal readonly struct PdfiumRun
{
    // In ems: what rounding may put between two measures of one edge.
    private const float Rounding = 0.002f;

    // In ems: the usual room between the ink of a glyph and its end.
    private const float SideBearing = 0.04f;

    // In ems: how far the ink of a glyph may reach past its end.
    private const float WidestOverhang = 0.2f;

    private readonly nint _textPage;
    private readonly RunPlacement _placement;

    // Whether the boxes that PDFium gives, which are upright on the page, fit the glyphs.
    private readonly bool _isSquare;

    /// <param name="textPage">PDFium's text of the page.</param>
    /// <param name="index">One of the object's characters.</param>
    public PdfiumRun(nint textPage, int index)
    {
        _textPage = textPage;
        _ = Pdfium.FPDFText_GetMatrix(textPage, index, out var matrix);
        var size = (float)Pdfium.FPDFText_GetFontSize(textPage, index);
        var a = matrix.A * size;
        var b = matrix.B * size;
        var c = matrix.C * size;
        var d = matrix.D * size;
        var em = MathF.Sqrt((a * a) + (b * b));
        var height = Math.Abs((a * d) - (b * c)) / em;
        _isSquare = (b == 0 && c == 0) || (a == 0 && d == 0);
        _placement =
            float.IsNormal(em) && float.IsNormal(height)
                ? new RunPlacement(matrix.E, matrix.F, a / em, b / em, height, em)
                : new RunPlacement(matrix.E, matrix.F, 1, 0, 1, 1);
    }

    /// <summary>As for horizontal writing.</summary>
    public RunPlacement Placement => _placement;

    /// <summary>As for vertical writing: down the left edge of the column, in whose middle the object stands.</summary>
    public RunPlacement VerticalPlacement
    {
        get
        {
            var (x, y, directionX, directionY, size, em) = Placement;
            return new(x - (directionX * em / 2), y - (directionY * em / 2), directionY, -directionX, em, size);
        }
    }

    /// <summary>How far a character's origin lies along the run, and how far below its baseline.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (float Along, float Below) OriginOf(int index)
    {
        _ = Pdfium.FPDFText_GetCharOrigin(_textPage, index, out var pageX, out var pageY);
        return Locate((float)pageX, (float)pageY);
    }

    /// <summary>How far along this run another one begins.</summary>
    public float StartOf(PdfiumRun other) => Locate(other.Placement.X, other.Placement.Y).Along;

    public Pdfium.Box InkOf(int index)
    {
        _ = Pdfium.FPDFText_GetCharBox(_textPage, index, out var left, out var right, out var bottom, out var top);
        return new Pdfium.Box((float)left, (float)top, (float)right, (float)bottom);
    }

    /// <summary>Where a glyph ends of which only the ink is known.</summary>
    public float EndOfInk(Pdfium.Box ink) => EndOf(ink) + (SideBearing * Placement.Em);

    /// <summary>
    /// Where a glyph ends. PDFium has no call for that. Its loose box ends there unless the ink reaches further, as
    /// that of an italic f does, and then the font is asked for the width of the character.
    /// </summary>
    /// <param name="index">Its first character.</param>
    /// <param name="start">Where it begins.</param>
    /// <param name="font">Its font.</param>
    /// <param name="character">Its only character; 0 if it has several, or none that PDFium knows.</param>
    public float EndOfGlyph(int index, float start, PdfiumFont font, uint character)
    {
        _ = Pdfium.FPDFText_GetLooseCharBox(_textPage, index, out var loose);
        var end = EndOf(loose);
        var rounding = Rounding * Placement.Em;

        // An ideograph stays within its em.
        if (character == 0 || (_isSquare && Characters.IsUnspaced((char)character)))
        {
            return Math.Max(start, end);
        }

        var ink = InkOf(index);
        if (_isSquare && end > EndOf(ink) + rounding)
        {
            return Math.Max(start, end);
        }

        var guess = start + (font.WidthOf(character) * Placement.Em);
        var hasWidth = guess > start || Diacritics.IsCombining((char)character);
        var fitsInk = guess <= end + rounding || loose == ink;

        // Some writers map the ligatures ff, fi and fl to a plain f.
        var isOfNarrowerGlyph = character == 'f' && _isSquare && end - guess > WidestOverhang * Placement.Em;
        return hasWidth && fitsInk && !isOfNarrowerGlyph ? guess : Math.Max(start, end);
    }

    private float EndOf(Pdfium.Box box) =>
        Locate(Placement.DirectionX > 0 ? box.Right : box.Left, Placement.DirectionY > 0 ? box.Top : box.Bottom).Along;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (float Along, float Below) Locate(float pageX, float pageY)
    {
        var x = pageX - _placement.X;
        var y = pageY - _placement.Y;
        var directionX = _placement.DirectionX;
        var directionY = _placement.DirectionY;
        return ((x * directionX) + (y * directionY), (x * directionY) - (y * directionX));
    }
}
