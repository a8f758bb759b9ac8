namespace IngestProxy.Extraction;

/// <summary>Which files go to the Tika Server.</summary>
internal enum TikaMode
{
    /// <summary>Only files of a type that no parser here reads, and files that a parser fails on.</summary>
    Fallback,

    /// <summary>Every file.</summary>
    All,
}
