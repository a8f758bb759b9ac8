namespace IngestProxy.Extraction.Formats.Pdf.Lines;

/// <summary>
/// A line of a page. Its lengths are in points, and are measured as those of a <see cref="GlyphRun"/>.
/// </summary>
internal struct TextLine
{
    /// <summary>Its place in <see cref="PageGlyphs.Runs"/>, which lead to the place of each character.</summary>
    public int FirstRun,
        RunCount;

    /// <summary>Its place in <see cref="PageLines.Text"/>. It is not empty, and has no space at either end.</summary>
    public int TextStart,
        TextLength;

    public float Start,
        End;

    /// <summary>The baseline, the size and the width of an em that most of its characters have.</summary>
    public float Baseline,
        Size,
        Em;

    public byte Turns;

    public bool StartsParagraph;
}
