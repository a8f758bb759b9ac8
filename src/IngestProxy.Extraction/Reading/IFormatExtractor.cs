using IngestProxy.Extraction.Input;

namespace IngestProxy.Extraction.Reading;

/// <summary>Reads one format. Detection has already happened, and the sink owns the limit on characters.</summary>
internal interface IFormatExtractor
{
    /// <summary>Whether the text is the file itself, so that the start of the file gives the start of it.</summary>
    bool ReadsPlainText => false;

    /// <summary>
    /// Writes the file's text and properties to <paramref name="context"/>, and returns early once the sink is full.
    /// </summary>
    /// <exception cref="ExtractionException">
    /// The file is locked, past a limit, or too damaged to give any text.
    /// </exception>
    void Extract(DocumentInput input, ExtractionContext context);
}
