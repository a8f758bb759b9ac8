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
}

/// <summary>A fault of one file. The message names the cause, and the setting if one applies; it never quotes the file.</summary>
internal sealed class ExtractionException(ExtractionFailure failure, string message, Exception? inner = null) : Exception(message, inner)
{
    public ExtractionFailure Failure { get; } = failure;

    /// <param name="kind">What the file is, as in "PDF" or "workbook".</param>
    /// <param name="password">The one that was tried, if any.</param>
    public static ExtractionException Locked(string kind, string? password) =>
        new(ExtractionFailure.Locked, $"The {kind} is locked: {(password is null ? "it needs a password" : "the password is wrong")}.");
}

/// <summary>No parser could take the file: all are busy, or none can start. Sending it again later may succeed.</summary>
internal class ExtractionUnavailableException(string message, Exception? inner = null) : Exception(message, inner);
