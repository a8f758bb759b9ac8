using System.Diagnostics.CodeAnalysis;

namespace IngestProxy.Extraction.Input;

internal static class MediaTypes
{
    /// <summary>A type without its parameters, such as the charset.</summary>
    [return: NotNullIfNotNull(nameof(mediaType))]
    public static string? Bare(string? mediaType) => mediaType?.Split(';')[0].Trim();
}
