using System.Diagnostics.CodeAnalysis;

namespace IngestProxy.Extraction.Input;

internal static class MediaTypes
{
    /// <summary>Returns a type without its parameters, such as the charset.</summary>
    [return: NotNullIfNotNull(nameof(mediaType))]
    public static string? WithoutParameters(string? mediaType) => mediaType?.Split(';')[0].Trim();
}
