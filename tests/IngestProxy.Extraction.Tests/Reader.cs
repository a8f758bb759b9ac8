using System.Security.Cryptography;
using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Tests;

/// <summary>Reads a file in the test's own process.</summary>
internal static class Reader
{
    // A worker reads one file at a time, and PDFium relies on that.
    public static readonly Lock OneAtATime = new();

    public static ExtractionResult Read(
        byte[] file,
        ExtractionRequest? request = null,
        ExtractionOptions? options = null
    )
    {
        lock (OneAtATime)
        {
            KeepForFuzzing(file);
            return DocumentReader.Read(
                file,
                request ?? new ExtractionRequest(),
                new ExtractionBudget(options ?? new ExtractionOptions())
            );
        }
    }

    /// <summary>A file's text, and what of it could not be read.</summary>
    public static (string Text, Gaps Gaps) ReadWithGaps(byte[] file, ExtractionRequest? request = null)
    {
        lock (OneAtATime)
        {
            var budget = new ExtractionBudget(new ExtractionOptions());
            return (DocumentReader.Read(file, request ?? new ExtractionRequest(), budget).Text, budget.Gaps);
        }
    }

    public static byte[] Sample(string name) =>
        File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Samples", name));

    // ./dev fuzz starts from the files that these tests build.
    private static void KeepForFuzzing(byte[] file)
    {
        if (
            Environment.GetEnvironmentVariable("INGEST_PROXY_FUZZ_FOLDER") is not { } root
            || file.Length is 0 or > 256 << 10
        )
        {
            return;
        }

        try
        {
            var type = TypeDetector.Detect(new DocumentInput(file, null)).Split(';')[0];
            var folder = Directory.CreateDirectory(Path.Combine(root, "samples", type));
            File.WriteAllBytes(Path.Combine(folder.FullName, Convert.ToHexString(SHA256.HashData(file))), file);
        }
        catch (InvalidDataException)
        {
            // It has no type, and its test is about that.
        }
    }
}
