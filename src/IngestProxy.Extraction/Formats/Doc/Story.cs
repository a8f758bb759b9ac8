namespace IngestProxy.Extraction.Formats.Doc;

/// <summary>The parts of a document's text, in the order in which they are stored ([MS-DOC] 2.3).</summary>
internal enum Story
{
    Main,
    Footnotes,
    Headers,
    Macros,
    Comments,
    Endnotes,
    TextBoxes,
    HeaderTextBoxes,
}
