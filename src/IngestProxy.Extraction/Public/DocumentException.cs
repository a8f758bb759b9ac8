namespace IngestProxy.Extraction;

/// <summary>A file could not be read. The message names the cause, and never quotes the file.</summary>
/// <param name="fault">The kind of cause.</param>
/// <param name="message">The cause.</param>
/// <param name="innerException">What the parser threw, if anything.</param>
public sealed class DocumentException(DocumentFault fault, string message, Exception? innerException = null)
    : Exception(message, innerException)
{
    /// <summary>The kind of cause.</summary>
    public DocumentFault Fault { get; } = fault;

    internal static DocumentException TimedOut(TimeSpan timeout) =>
        new(
            DocumentFault.LimitExceeded,
            $"The file was not read within {timeout}. "
                + $"Raise {nameof(ReadOptions)}.{nameof(ReadOptions.Timeout)} to allow more."
        );

    internal static DocumentException Of(ExtractionException cause)
    {
        var fault = cause.Failure switch
        {
            ExtractionFailure.Locked => DocumentFault.Locked,
            ExtractionFailure.LimitExceeded => DocumentFault.LimitExceeded,
            ExtractionFailure.NotInstalled => DocumentFault.Unavailable,
            ExtractionFailure.Bug => DocumentFault.ParserBug,
            _ => DocumentFault.Damaged,
        };

        // The cause's message names a setting of the proxy. Each setting has an option of the same name, except the
        // limit on a worker's memory.
        var reworded = cause.Message.Replace(
            $"{ExtractionOptions.Section}:",
            $"{nameof(ReadOptions)}.",
            StringComparison.Ordinal
        );
        var message =
            cause.InnerException is OutOfMemoryException ? "There is not enough memory to read the file." : reworded;
        return new DocumentException(fault, message, cause.InnerException);
    }
}
