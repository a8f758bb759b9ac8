namespace IngestProxy.Extraction.Formats.Doc;

/// <summary>The structures that the file information block points to, by their place in it (2.5.6).</summary>
internal enum WordTable
{
    Styles = 1,
    Headers = 11,
    CharacterPages = 12,
    ParagraphPages = 13,
    Fonts = 15,
    Associated = 32,
    Pieces = 33,
    Lists = 73,
    ListOverrides = 74,
}
