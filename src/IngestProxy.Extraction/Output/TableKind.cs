namespace IngestProxy.Extraction.Output;

/// <summary>What a file says of a table's purpose.</summary>
internal enum TableKind
{
    /// <summary>The file does not say, so what the cells hold decides.</summary>
    Unknown,
    Data,

    /// <summary>The table only places things on a page.</summary>
    Layout,

    /// <summary>
    /// The file does not say, but it is a web page or a mail, where most tables without header cells are layouts.
    /// </summary>
    Html,

    /// <summary>The table is all the cells of a sheet, which may hold several tables and lines of text.</summary>
    Sheet,
}
