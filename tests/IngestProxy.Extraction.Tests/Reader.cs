using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Tests;

/// <summary>Reads a file in the test's own process.</summary>
internal static class Reader
{
    // A worker reads one file at a time, and PDFium relies on that.
    private static readonly Lock OneAtATime = new();

    public static ExtractionResult Read(byte[] file, ExtractionRequest? request = null, ExtractionOptions? options = null)
    {
        lock (OneAtATime)
        {
            return DocumentReader.Read(file, request ?? new ExtractionRequest(), new ExtractionBudget(options ?? new ExtractionOptions()));
        }
    }

    public static byte[] Sample(string name) => File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Samples", name));
}
