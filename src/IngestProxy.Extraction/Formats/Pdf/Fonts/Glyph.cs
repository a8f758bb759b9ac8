namespace IngestProxy.Extraction.Formats.Pdf.Fonts;

/// <summary>What a code draws.</summary>
internal struct Glyph
{
    /// <summary>In thousandths of the font's size.</summary>
    public float Width;

    /// <summary>The narrowest gap before it that is a space.</summary>
    public float LeastSpace;

    /// <summary>Its text if that is one character; otherwise where that begins in <see cref="PdfFont.Spellings"/>.</summary>
    public char Character;

    /// <summary>The characters of its text.</summary>
    public byte Length;

    public GlyphState State;

    /// <summary>How many of its characters are not white space, and how many of those have no meaning.</summary>
    public byte Drawn, WithoutMeaning;
}
