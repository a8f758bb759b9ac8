namespace IngestProxy.Extraction;

/// <summary>Why a file could not be read.</summary>
internal enum ExtractionFailure
{
    /// <summary>The file is damaged.</summary>
    Unreadable,

    /// <summary>The worker died while it read the file, which need not be the file's fault.</summary>
    Crashed,

    /// <summary>The file needs a password or a key.</summary>
    Locked,

    /// <summary>The file takes more time, memory or space than a setting allows.</summary>
    LimitExceeded,

    /// <summary>The file needs OCR, and Tesseract or one of its languages is missing.</summary>
    NotInstalled,

    /// <summary>The file's type is not among those that the request allows.</summary>
    Forbidden,

    /// <summary>The parser has failed in a way that says nothing about the file.</summary>
    Bug,
}
