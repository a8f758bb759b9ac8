namespace IngestProxy.Extraction.Formats;

/// <summary>Which extractor reads which media type. A new format adds one line.</summary>
internal static class FormatRegistry
{
    /// <returns>Null for a type without a parser, which is no error: such a file has a type and no text.</returns>
    public static IFormatExtractor? Find(string mediaType) => mediaType switch
    {
        _ => null,
    };
}
