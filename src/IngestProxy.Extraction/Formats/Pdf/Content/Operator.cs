namespace IngestProxy.Extraction.Formats.Pdf.Content;

/// <summary>An operator's letters as a number. Those that bear on text have names (ISO 32000-1, annex A).</summary>
internal enum Operator
{
    End,
    Save = 'q',
    Restore = 'Q',
    Transform = ('c' << 8) | 'm',
    DrawObject = ('D' << 8) | 'o',
    BeginImage = ('B' << 8) | 'I',
    BeginText = ('B' << 8) | 'T',
    CharacterSpacing = ('T' << 8) | 'c',
    WordSpacing = ('T' << 8) | 'w',
    HorizontalScale = ('T' << 8) | 'z',
    Leading = ('T' << 8) | 'L',
    Font = ('T' << 8) | 'f',
    Rise = ('T' << 8) | 's',
    Move = ('T' << 8) | 'd',
    MoveAndSetLeading = ('T' << 8) | 'D',
    TextMatrix = ('T' << 8) | 'm',
    NextLine = ('T' << 8) | '*',
    Show = ('T' << 8) | 'j',
    ShowArray = ('T' << 8) | 'J',
    ShowOnNextLine = '\'',
    SpaceAndShow = '"',
    BeginMark = ('B' << 16) | ('M' << 8) | 'C',
    BeginMarkWithProperties = ('B' << 16) | ('D' << 8) | 'C',
    EndMark = ('E' << 16) | ('M' << 8) | 'C',
}

internal static class Operators
{
    /// <summary>Whether this is one of the standard's other operators, which paint, colour or clip.</summary>
    public static bool IsForGraphics(Operator letters) => ((int)letters >> 8, (char)(byte)letters) switch
    {
        (0, 'm' or 'l' or 'c' or 'v' or 'y' or 'h' or 'S' or 's' or 'f' or 'F' or 'B' or 'b' or 'n' or 'W') => true,
        (0, 'w' or 'J' or 'j' or 'M' or 'd' or 'i' or 'G' or 'g' or 'K' or 'k') => true,
        ('E', 'T') or ('T', 'r') or ('r', 'e' or 'g' or 'i') or ('R', 'G') or ('f' or 'B' or 'b' or 'W', '*') or ('g', 's') => true,
        ('C', 'S') or ('c', 's') or ('S', 'C') or ('s', 'c' or 'h') or ('d', '0' or '1') or ('M' or 'D', 'P') or ('B' or 'E', 'X') => true,
        (('S' << 8) | 'C', 'N') or (('s' << 8) | 'c', 'n') => true,
        _ => false,
    };
}
