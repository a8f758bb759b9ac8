using IngestProxy.Extraction.Input;

namespace IngestProxy.Extraction.Reading;

/// <summary>Reads one format. Detection has already happened, and the sink owns the limit on characters.</summary>
internal interface IFormatExtractor
{
    /// <summary>
    /// Whether the file is itself the text, so that the start of the file gives the start of the text.
    /// </summary>
    bool ReadsPlainText => false;

    /// <summary>
    /// Writes the file's text and properties to <paramref name="context"/>, and returns early once the sink is full.
    /// </summary>
    /// <exception cref="ExtractionException">
    /// The file is locked, exceeds a limit, or is too damaged to give any text.
    /// </exception>
    void Extract(DocumentInput input, ExtractionContext context);
}
