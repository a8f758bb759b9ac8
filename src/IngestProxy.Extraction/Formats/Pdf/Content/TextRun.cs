using System.Runtime.CompilerServices;
using IngestProxy.Extraction.Formats.Pdf.Fonts;

namespace IngestProxy.Extraction.Formats.Pdf.Content;

/// <summary>What one operator shows. Widths and offsets are in thousandths of the font's size.</summary>
internal struct TextRun
{
    public PdfFont Font;
    public ActualText? Replacement;

    /// <summary>From the run's own space, in which its first glyph stands at the origin, to the page.</summary>
    public Matrix Matrix;

    public float Size, FirstWidth, LastWidth, LastOffset;

    /// <summary>Its text, in that of <see cref="TextRuns"/>.</summary>
    public int Start, Length;

    public int GlyphCount;

    /// <summary>Tells the page's own content and each drawing of a form apart.</summary>
    public int Stream;

    /// <summary>The height of an em on the page.</summary>
    public readonly float Height => Size * Math.Abs(Font.Em) * Matrix.ScaleY;

    /// <summary>How often the page must be turned clockwise for the run to read from left to right.</summary>
    public readonly int QuarterTurns => Math.Abs(Matrix.A) >= Math.Abs(Matrix.B) ? (Matrix.A > 0 ? 0 : 2) : (Matrix.B > 0 ? 1 : 3);

    /// <summary>Where another run begins, in this one's space.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly (float X, float Y) Locate(in TextRun other)
    {
        var (x, y, determinant) = (other.Matrix.E - Matrix.E, other.Matrix.F - Matrix.F, Matrix.Determinant);
        return (((x * Matrix.D) - (y * Matrix.C)) / determinant, ((y * Matrix.A) - (x * Matrix.B)) / determinant);
    }
}
