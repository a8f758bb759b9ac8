using IngestProxy.Extraction.Formats.Pdf.Fonts;

namespace IngestProxy.Extraction.Formats.Pdf.Content;

/// <summary>The part of the graphics state that places text (ISO 32000-1, 9.3 and 9.4).</summary>
internal struct TextState(Matrix transform)
{
    public Matrix Transform = transform,
        TextMatrix = Matrix.Identity;
    public PdfFont? Font;
    public float Size,
        CharacterSpacing,
        WordSpacing,
        Leading,
        Rise,
        HorizontalScale = 1;

    /// <summary>Where the line began, in the space of <see cref="TextMatrix"/>.</summary>
    public float LineX,
        LineY;

    /// <summary>Where on that line the next glyph goes.</summary>
    public float X;

    /// <summary>Only a <see cref="PathPainter"/> keeps these.</summary>
    public bool IsFillWhite,
        IsThickened;

    public void SetTextMatrix(Matrix matrix) => (TextMatrix, LineX, LineY, X) = (matrix, 0, 0, 0);

    public void MoveLine(float x, float y)
    {
        LineX += x;
        LineY += y;
        X = LineX;
    }
}
