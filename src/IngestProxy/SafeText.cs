using System.Globalization;
using System.Text;
using IngestProxy.Folders.Disk;

namespace IngestProxy;

/// <summary>Names and texts as they are printed: what could steer a terminal, reorder a line or end it is spelled out.</summary>
internal static class SafeText
{
    /// <summary>Standard output in UTF-8, whatever the locale.</summary>
    public static StreamWriter OpenOutput() => new(Console.OpenStandardOutput(), bufferSize: 16 << 10);

    public static bool OutputIsTerminal => !Console.IsOutputRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public static string Line(string text) => Escape(text, IsUnsafe);

    /// <summary>Keeps tabs and line ends.</summary>
    public static string Lines(string text) =>
        Escape(text.ReplaceLineEndings("\n"), character => character is not ('\n' or '\t') && IsUnsafe(character));

    /// <summary>A JSON string. System.Text.Json's laxest encoder would still escape emoji and rarer Chinese characters.</summary>
    public static string Json(string text) => $"\"{Escape(text, character => character is '"' or '\\' || IsUnsafe(character))}\"";

    private static bool IsUnsafe(char character) =>
        char.IsControl(character) || character is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    private static string Escape(string text, Func<char, bool> needsEscape)
    {
        var safe = new StringBuilder(text.Length);
        foreach (var character in DiskNames.Readable(text))
        {
            _ = !needsEscape(character) ? safe.Append(character) : character switch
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
