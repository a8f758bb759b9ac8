namespace IngestProxy.Extraction.Output;

/// <summary>What a file says of a table's purpose.</summary>
internal enum TableKind
{
    /// <summary>Nothing, so what its cells hold decides.</summary>
    Unknown,
    Data,

    /// <summary>It only places things on a page.</summary>
    Layout,

    /// <summary>
    /// Nothing, and it is in a web page or a mail, where most tables without header cells are layouts.
    /// </summary>
    Html,

    /// <summary>It is all the cells of a sheet, which may hold several tables and lines of text.</summary>
    Sheet,
}
