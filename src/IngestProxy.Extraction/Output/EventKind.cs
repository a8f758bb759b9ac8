namespace IngestProxy.Extraction.Output;

/// <summary>What an extractor has reported. The methods of <see cref="TextSink"/> say what each means.</summary>
internal enum EventKind
{
    PageStart,
    FileStart,
    FileEnd,

    /// <summary>A limit has dropped the events after this one.</summary>
    Cut,
    BlockEnd,
    BlockBoundary,
    SectionStart,
    Heading,
    ListItem,
    Preformatted,
    TableStart,
    Cell,

    /// <summary>
    /// Up to the end of the row, each tab starts the next column. This one event stands for the events of those cells.
    /// </summary>
    TabbedCells,
    ColumnSpan,
    RowSpan,
    HeaderCell,
    CellEdge,
    LinkedRow,
    CellLink,
    RowEnd,
    TableEnd,
    LinkStart,
    LinkEnd,
    NoteStart,
    NoteEnd,
    InsetStart,
    InsetEnd,
    CommentStart,
    CommentEnd,
    TitleStart,
    TitleEnd,
    PlainOnlyStart,
    PlainOnlyEnd,
    StructureOnlyText,
}
