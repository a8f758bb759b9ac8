using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Formats;
using IngestProxy.Extraction.Input;

namespace IngestProxy.Extraction.Reading;

/// <summary>Detects, then extracts, in the calling process. Outside tests, only a worker calls this.</summary>
internal static class DocumentReader
{
    /// <exception cref="ExtractionException">The file cannot be read.</exception>
    public static ExtractionResult Read(ReadOnlyMemory<byte> file, ExtractionRequest request, ExtractionBudget budget)
    {
        var input = new DocumentInput(file, request.Name);
        var context = new ExtractionContext(request, new TextSink(request.MaxChars), budget, TypeDetector.Detect(input));
        FormatRegistry.Find(context.MediaType)?.Extract(input, context);
        return new ExtractionResult(
            context.MediaType, context.Text.ToString(), context.Text.IsFull, context.Metadata.Pages, context.Metadata.Values);
    }
}
