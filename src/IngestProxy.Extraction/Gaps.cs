namespace IngestProxy.Extraction;

/// <summary>The reasons for which a file's text may be less than the file holds.</summary>
[Flags]
public enum Gaps
{
    /// <summary>Nothing is known to be missing.</summary>
    None = 0,

    /// <summary>The file, or a file inside it, is damaged, and only a part was salvaged.</summary>
    Damaged = 1,

    /// <summary>An embedded file needs a password or a key.</summary>
    Locked = 2,

    /// <summary>The file has a scan, or a page whose characters have no meaning, which OCR has not read.</summary>
    NeedsOcr = 4,

    /// <summary>No parser reads the file, or a file inside it.</summary>
    Unsupported = 8,

    /// <summary>An embedded file is nested too deeply to be read.</summary>
    TooDeep = 16,
}
