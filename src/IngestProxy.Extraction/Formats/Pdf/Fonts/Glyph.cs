using IngestProxy.Extraction.Formats.Pdf.Lines;

namespace IngestProxy.Extraction.Formats.Pdf.Fonts;

/// <summary>What a code draws.</summary>
internal struct Glyph
{
    /// <summary>In thousandths of the font's size.</summary>
    public float Width;

    /// <summary>
    /// Its text if that is one character; otherwise where that begins in <see cref="PdfFont.Spellings"/>.
    /// </summary>
    public char Character;

    /// <summary>The characters of its text.</summary>
    public byte Length;

    /// <summary>Those of its character, if it has just one.</summary>
    public CharacterTraits Traits;

    public GlyphState State;
}
