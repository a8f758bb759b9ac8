using IngestProxy.Extraction.Input;

namespace IngestProxy.Extraction.Detection;

/// <summary>Names a file's media type from its bytes. Its name only settles what the bytes leave open.</summary>
internal static class TypeDetector
{
    public const string Unknown = "application/octet-stream";

    /// <returns>The type without parameters.</returns>
    public static string Detect(DocumentInput input) => input.Bytes.Span switch
    {
        _ => Unknown,
    };
}
