namespace IngestProxy.Extraction;

/// <summary>Extracts the text and the metadata of a file.</summary>
internal interface IDocumentExtractor
{
    /// <summary>
    /// Reads <paramref name="file"/> once, from where it stands to its end. The caller disposes of it.
    /// </summary>
    /// <remarks>An exception thrown by <paramref name="file"/> itself reaches the caller unchanged.</remarks>
    /// <exception cref="ExtractionException">The file is at fault.</exception>
    /// <exception cref="ExtractionUnavailableException">The file is not at fault, and may be sent again.</exception>
    Task<ExtractionResult> ExtractAsync(Stream file, ExtractionRequest request, CancellationToken cancellation);
}
