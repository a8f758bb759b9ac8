using System.Text.RegularExpressions;

namespace IngestProxy.Pipelines.Mappings;

/// <summary>The cluster's error for text where its mapping has an object, which is how it refuses a file that nobody has read.</summary>
internal static partial class MappingRefusal
{
    public static bool MayBeIn(ReadOnlySpan<byte> answer) => answer.IndexOf("as object, but found a concrete value"u8) >= 0;

    /// <summary>Whether the error is about one of the record's fields.</summary>
    public static bool Concerns(AttachmentRecord record, string error) => Error().Match(error) is { Success: true } found
        && record.Fields.ContainsKey(found.Groups["path"].Value);

    /// <summary>Whether a body may hold a file in its stored shape. The cluster takes that shape, with the text or without.</summary>
    public static bool CannotProtect(ReadOnlySpan<byte> body) => body.IndexOf("_content"u8) >= 0 && body.IndexOf("base64"u8) >= 0;

    [GeneratedRegex(@"object mapping for \[(?<path>.*?)(\._content)?\] tried to parse field", RegexOptions.ExplicitCapture)]
    private static partial Regex Error();
}
