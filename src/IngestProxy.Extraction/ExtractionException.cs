namespace IngestProxy.Extraction;

/// <summary>
/// A fault of one file. The message names the cause, and the setting if one applies; it never quotes the file.
/// </summary>
internal sealed class ExtractionException(ExtractionFailure failure, string message, Exception? inner = null)
    : Exception(message, inner)
{
    public ExtractionFailure Failure { get; } = failure;

    /// <summary>Where the parser failed, if the failure is an <see cref="ExtractionFailure.Bug"/>.</summary>
    public string? BugStack { get; init; }

    /// <param name="kind">What the file is, as in "PDF" or "workbook".</param>
    /// <param name="password">The password that was tried, if any.</param>
    public static ExtractionException Locked(string kind, string? password) =>
        new(
            ExtractionFailure.Locked,
            $"The {kind} is locked: {(password is null ? "it needs a password" : "the password is wrong")}."
        );

    public static ExtractionException FileTooLarge() =>
        new(ExtractionFailure.LimitExceeded, "A file of more than 2 GiB cannot be read.");

    /// <param name="limit">The value of <see cref="ExtractionOptions.MaxResultBytes"/>.</param>
    public static ExtractionException ResultTooLarge(int limit) =>
        new(
            ExtractionFailure.LimitExceeded,
            $"The file's text and properties take more than {limit} bytes. Lower indexed_chars, "
                + $"or raise {ExtractionOptions.Section}:{nameof(ExtractionOptions.MaxResultBytes)} to allow more."
        );
}
