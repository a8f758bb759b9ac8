namespace IngestProxy.Extraction;

/// <summary>Which files go to the Tika Server.</summary>
internal enum TikaMode
{
    /// <summary>Those of a type that no parser here reads, and those that one fails on.</summary>
    Fallback,

    /// <summary>All of them.</summary>
    All,
}
