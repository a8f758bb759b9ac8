namespace IngestProxy.Extraction;

/// <summary>Why a file could not be read.</summary>
public enum DocumentFault
{
    /// <summary>The file is too damaged for any of its text to be salvaged.</summary>
    Damaged,

    /// <summary>The file needs a password or a key, or the password is wrong.</summary>
    Locked,

    /// <summary>The file takes more time, memory or space than is allowed.</summary>
    LimitExceeded,

    /// <summary>
    /// The machine lacks something: room in the temp folder, PDFium, Tesseract or one of its languages.
    /// </summary>
    Unavailable,

    /// <summary>The parser has failed in a way that says nothing about the file. Please report this as a bug.</summary>
    ParserBug,
}
