namespace IngestProxy.Extraction.Formats.Doc;

/// <summary>The structures that the file information block points to, by their place in it (2.5.6).</summary>
internal enum WordTable
{
    Styles = 1,
    FootnotePlaces = 2,
    FootnoteTexts = 3,
    CommentPlaces = 4,
    CommentTexts = 5,
    Sections = 6,
    Headers = 11,
    CharacterPages = 12,
    ParagraphPages = 13,
    Fonts = 15,
    Associated = 32,
    Pieces = 33,
    CommentAuthors = 36,
    ShapePlaces = 40,
    EndnotePlaces = 46,
    EndnoteTexts = 47,
    TextBoxTexts = 56,
    Lists = 73,
    ListOverrides = 74,
}
