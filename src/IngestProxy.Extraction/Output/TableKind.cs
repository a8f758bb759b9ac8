namespace IngestProxy.Extraction.Output;

/// <summary>What a file says of a table's purpose.</summary>
internal enum TableKind
{
    /// <summary>Nothing, so what its cells hold decides.</summary>
    Unknown,
    Data,

    /// <summary>It only places things on a page.</summary>
    Layout,
}
