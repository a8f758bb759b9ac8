namespace IngestProxy.Extraction;

/// <summary>Why a file could not be read.</summary>
internal enum ExtractionFailure
{
    /// <summary>It is damaged.</summary>
    Unreadable,

    /// <summary>Its worker died while it read it, which need not be the file's fault.</summary>
    Crashed,

    /// <summary>It needs a password or a key.</summary>
    Locked,

    /// <summary>It takes more time, memory or space than a setting allows.</summary>
    LimitExceeded,

    /// <summary>It needs OCR, and the program or a language for that is missing.</summary>
    NotInstalled,

    /// <summary>Its type is not among those that the request allows.</summary>
    Forbidden,

    /// <summary>Its parser has failed in a way that says nothing about the file.</summary>
    Bug,
}
