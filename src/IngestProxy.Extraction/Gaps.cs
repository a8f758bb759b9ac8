namespace IngestProxy.Extraction;

/// <summary>The reasons for which a file's text may be less than the file holds.</summary>
[Flags]
public enum Gaps
{
    /// <summary>Nothing is known to be missing.</summary>
    None = 0,

    /// <summary>It, or a file inside it, is damaged, and only a part was salvaged.</summary>
    Damaged = 1,

    /// <summary>A file inside it needs a password or a key.</summary>
    Locked = 2,

    /// <summary>It has a scan, or a page whose characters have no meaning, and OCR has not read that.</summary>
    NeedsOcr = 4,

    /// <summary>No parser reads it, or a file inside it.</summary>
    Unsupported = 8,

    /// <summary>A file inside it lies deeper than files inside files are followed.</summary>
    TooDeep = 16,
}
