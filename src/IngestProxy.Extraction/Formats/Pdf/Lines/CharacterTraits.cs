namespace IngestProxy.Extraction.Formats.Pdf.Lines;

[Flags]
internal enum CharacterTraits : byte
{
    None = 0,

    /// <summary>It is white space. A page keeps none, but gives the next character <see cref="AfterSpace"/>.</summary>
    Blank = 1,

    /// <summary>It is an accent, and may be drawn over a letter.</summary>
    Accent = 2,

    /// <summary>The file does not say what its glyph means.</summary>
    WithoutMeaning = 4,

    /// <summary>
    /// It comes from the same glyph as the character before it, as the second letter of a ligature does.
    /// </summary>
    SharesGlyph = 8,

    /// <summary>A space stands before it, however narrow the gap is.</summary>
    AfterSpace = 16,

    /// <summary>The gap before it is wide enough to be a space.</summary>
    AfterGap = 32,

    /// <summary>It is to be taken off the page by <see cref="PageGlyphs.Sweep"/>.</summary>
    Removed = 64,
}
