using System.Text;
using System.Text.RegularExpressions;

namespace IngestProxy.Pipelines.Mappings;

/// <summary>
/// The cluster's error for text where its mapping has an object. That is how it refuses a file in an attachment field
/// that nobody has read, and also any such mistake in a user's own fields.
/// </summary>
internal static partial class MappingRefusal
{
    public static bool MayBeIn(ReadOnlySpan<byte> answer) =>
        answer.IndexOf("as object, but found a concrete value"u8) >= 0;

    /// <returns>The path of the field that the error is about; null if it is another kind of error.</returns>
    public static string? FieldIn(ReadOnlySpan<byte> error)
    {
        if (!MayBeIn(error))
        {
            return null;
        }

        var match = Message().Match(Encoding.UTF8.GetString(error));
        return match.Success ? match.Groups["path"].Value : null;
    }

    /// <summary>
    /// Whether a body may hold a file in its stored shape. The cluster accepts that shape with or without the file's
    /// text, so no refusal would show that the file was not read.
    /// </summary>
    public static bool MayHoldStoredShape(ReadOnlySpan<byte> body) =>
        body.IndexOf("_content"u8) >= 0 && body.IndexOf("base64"u8) >= 0;

    [GeneratedRegex(
        @"object mapping for \[(?<path>.{0,4096}?)(\._content)?\] tried to parse field",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Message();
}
