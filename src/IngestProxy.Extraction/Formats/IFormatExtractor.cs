using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats;

/// <summary>Reads one format. Detection has already happened, and the sink owns the limit on characters.</summary>
internal interface IFormatExtractor
{
    /// <summary>Writes the file's text and properties to <paramref name="context"/>, and returns early once the sink is full.</summary>
    /// <exception cref="ExtractionException">The file is locked, past a limit, or too damaged to give any text.</exception>
    void Extract(DocumentInput input, ExtractionContext context);
}
