namespace IngestProxy.Extraction.Formats.Pdf.Lines;

/// <summary>A character on a page.</summary>
internal struct PlacedCharacter
{
    /// <summary>Where its glyph begins and ends, in points along the direction of its run.</summary>
    public float Start,
        End;

    public char Value;

    public CharacterTraits Traits;

    // Every combining mark that is put on a letter lies in the block from U+0300, so one byte tells which it is.
    private byte _mark;

    /// <summary>
    /// A combining mark that follows it, where Unicode has no single character for the two; otherwise NUL.
    /// </summary>
    public char Mark
    {
        readonly get => _mark == 0 ? '\0' : (char)('\u02FF' + _mark);
        set => _mark = (byte)(value == '\0' ? 0 : value - '\u02FF');
    }

    public readonly float Width => End - Start;

    public readonly bool Is(CharacterTraits anyOf) => (Traits & anyOf) != 0;
}
