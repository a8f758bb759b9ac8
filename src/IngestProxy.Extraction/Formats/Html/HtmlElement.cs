namespace IngestProxy.Extraction.Formats.Html;

/// <summary>What an element means for the structure.</summary>
internal enum HtmlElement
{
    Unknown,
    Inline,

    /// <summary>It has no content, and shows nothing.</summary>
    Void,
    Root,
    Link,
    Image,
    Input,
    LineBreak,
    Select,
    Option,
    MathToken,

    /// <summary>Its content is not shown, or only repeats other content.</summary>
    Unshown,

    // The elements from here on are blocks.
    Block,
    Rule,
    Paragraph,
    Heading,
    Preformatted,
    Navigation,
    Definition,
    Item,
    List,
    Cell,
    Row,
    RowGroup,
    Table,
}
