using System.Xml;
using IngestProxy.Extraction.Input;

namespace IngestProxy.Extraction.Limits;

/// <summary>Says what an exception from a parser means for the file that was being read.</summary>
internal static class ParserFaults
{
    private const int LongestStack = 8000;

    /// <summary>
    /// Whether a fault in an embedded document fails its host too. Damage, locks, forbidden types and bugs do not.
    /// </summary>
    public static bool FailsHostToo(Exception fault) =>
        fault
            is ExtractionException { Failure: ExtractionFailure.LimitExceeded or ExtractionFailure.NotInstalled }
                or ExtractionUnavailableException
                or SpoolException
                or OutOfMemoryException
                or OperationCanceledException;

    /// <summary>
    /// Turns a parser's exception into the file's error. A parser reports bad input with one of a few exceptions. Any
    /// other means that it has met something that its authors did not foresee, which may well be a sound file.
    /// </summary>
    public static ExtractionException Classify(string mediaType, Exception fault) =>
        fault switch
        {
            ExtractionException known => known,
            EndOfStreamException => Unreadable(mediaType, "it ends too soon.", fault),
            InvalidDataException => Unreadable(mediaType, fault.Message, fault),
            XmlException xml => Unreadable(
                mediaType,
                $"its XML is malformed at line {xml.LineNumber}, position {xml.LinePosition}.",
                fault
            ),
            _ => new ExtractionException(
                ExtractionFailure.Bug,
                $"The parser for {mediaType} has a bug ({fault.GetType().Name}), "
                    + "so the file may be sound. Please report it.",
                fault
            )
            {
                BugStack = StackOf(fault),
            },
        };

    /// <summary>The exception's type and stack. Its message is left out, since that may quote the file.</summary>
    public static string StackOf(Exception fault)
    {
        var cause = fault.GetBaseException();
        var stack = $"{cause.GetType().FullName}\n{cause.StackTrace}";
        return stack[..Math.Min(stack.Length, LongestStack)];
    }

    private static ExtractionException Unreadable(string mediaType, string cause, Exception fault) =>
        new(ExtractionFailure.Unreadable, $"This {mediaType} file cannot be read: {cause}", fault);
}
