namespace IngestProxy.Extraction.Formats.Pdf.Tags;

/// <summary>The types of structure elements (ISO 32000-1, 14.8.4), as far as they differ in Markdown.</summary>
internal enum TagKind
{
    /// <summary>It only groups others, or is a part of a line.</summary>
    Other,
    Paragraph,
    Heading,
    Code,
    List,
    Item,
    Note,
    Figure,
    Table,
    Row,
    Cell,
}
