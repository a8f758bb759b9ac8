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
