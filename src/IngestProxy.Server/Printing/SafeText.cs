using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace IngestProxy.Printing;

/// <summary>
/// Makes names and texts safe to print, by escaping the characters that could steer a terminal, reorder a line or end
/// it.
/// </summary>
internal static partial class SafeText
{
    public static string Line(string text) => Escape(text, IsUnsafe);

    /// <summary>Works like <see cref="Line"/>, but keeps tabs and line ends.</summary>
    public static string Lines(string text) =>
        Escape(text.ReplaceLineEndings("\n"), character => character is not ('\n' or '\t') && IsUnsafe(character));

    /// <summary>
    /// Quotes text as a JSON string. Even the laxest encoder of System.Text.Json would escape emoji and rarer Chinese
    /// characters.
    /// </summary>
    public static string Json(string text) =>
        $"\"{Escape(text, character => character is '"' or '\\' || IsUnsafe(character))}\"";

    /// <summary>
    /// Replaces lone surrogates, so that the text is valid Unicode. Two invalid names may then look the same.
    /// </summary>
    public static string Readable(string text) => LoneSurrogate().Replace(text, "\uFFFD");

    /// <summary>Bounds what a file, a caller or a cluster can put in a report or a log.</summary>
    public static string Shortened(string text, int length)
    {
        if (text.Length <= length)
        {
            return text;
        }

        var splitsSurrogatePair = char.IsLowSurrogate(text[length]);
        return $"{text.AsSpan(0, splitsSurrogatePair ? length - 1 : length)}…";
    }

    [GeneratedRegex(@"([\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF])")]
    public static partial Regex LoneSurrogate();

    private static bool IsUnsafe(char character) =>
        char.IsControl(character) || character is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    private static string Escape(string text, Func<char, bool> needsEscape)
    {
        var safe = new StringBuilder(text.Length);
        foreach (var character in Readable(text))
        {
            if (needsEscape(character))
            {
                AppendEscaped(safe, character);
            }
            else
            {
                safe.Append(character);
            }
        }

        return safe.ToString();
    }

    private static StringBuilder AppendEscaped(StringBuilder text, char character) =>
        character switch
        {
            '"' or '\\' => text.Append('\\').Append(character),
            '\n' => text.Append("\\n"),
            '\r' => text.Append("\\r"),
            '\t' => text.Append("\\t"),
            _ => text.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:x4}"),
        };
}
