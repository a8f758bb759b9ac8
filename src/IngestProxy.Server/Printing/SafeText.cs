using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace IngestProxy.Printing;

/// <summary>
/// Names and texts as they are printed: what could steer a terminal, reorder a line or end it is spelled out.
/// </summary>
internal static partial class SafeText
{
    public static string Line(string text) => Escape(text, IsUnsafe);

    /// <summary>Keeps tabs and line ends.</summary>
    public static string Lines(string text) =>
        Escape(text.ReplaceLineEndings("\n"), character => character is not ('\n' or '\t') && IsUnsafe(character));

    /// <summary>
    /// A JSON string. System.Text.Json's laxest encoder would still escape emoji and rarer Chinese characters.
    /// </summary>
    public static string Json(string text) =>
        $"\"{Escape(text, character => character is '"' or '\\' || IsUnsafe(character))}\"";

    /// <summary>Valid Unicode. Two names that are not may come to look the same.</summary>
    public static string Readable(string text) => LoneSurrogate().Replace(text, "\uFFFD");

    /// <summary>Bounds what a file, a caller or a cluster can put in a report or a log.</summary>
    public static string Shortened(string text, int length) =>
        text.Length <= length ? text : $"{text.AsSpan(0, char.IsLowSurrogate(text[length]) ? length - 1 : length)}…";

    [GeneratedRegex(@"([\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF])")]
    public static partial Regex LoneSurrogate();

    private static bool IsUnsafe(char character) =>
        char.IsControl(character) || character is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    private static string Escape(string text, Func<char, bool> needsEscape)
    {
        var safe = new StringBuilder(text.Length);
        foreach (var character in Readable(text))
        {
            _ = !needsEscape(character)
                ? safe.Append(character)
                : character switch
                {
                    '"' or '\\' => safe.Append('\\').Append(character),
                    '\n' => safe.Append("\\n"),
                    '\r' => safe.Append("\\r"),
                    '\t' => safe.Append("\\t"),
                    _ => safe.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:x4}"),
                };
        }

        return safe.ToString();
    }
}
