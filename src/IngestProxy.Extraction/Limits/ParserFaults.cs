using System.Xml;
using IngestProxy.Extraction.Input;

namespace IngestProxy.Extraction.Limits;

/// <summary>Says what an exception from a parser means for the file that was being read.</summary>
internal static class ParserFaults
{
    /// <summary>
    /// Whether a fault in an embedded document fails its host too. Damage, locks and forbidden types do not.
    /// </summary>
    public static bool CostsTheHost(Exception fault) => fault
        is ExtractionException { Failure: ExtractionFailure.LimitExceeded or ExtractionFailure.NotInstalled }
        or ExtractionUnavailableException or SpoolException or OutOfMemoryException;

    /// <summary>A parser's own exception, as a fault of its file.</summary>
    public static ExtractionException Unreadable(string mediaType, Exception fault) =>
        new(ExtractionFailure.Unreadable, $"This {mediaType} file cannot be read: {CauseOf(fault)}", fault);

    // The messages of most exceptions may quote the file, which ours must not.
    private static string CauseOf(Exception fault) => fault switch
    {
        EndOfStreamException => "it ends too soon.",
        InvalidDataException => fault.Message,
        XmlException xml => $"its XML is malformed at line {xml.LineNumber}, position {xml.LinePosition}.",
        _ => $"its structure is damaged ({fault.GetType().Name}).",
    };
}
