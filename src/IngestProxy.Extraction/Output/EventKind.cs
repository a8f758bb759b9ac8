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
    TitleStart,
    TitleEnd,
    PlainOnlyStart,
    PlainOnlyEnd,
    StructureOnlyText,
}
