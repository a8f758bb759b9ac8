using System.Text.RegularExpressions;

namespace IngestProxy.Extraction.Formats.Doc;

/// <summary>The words in the code of a field that stores no result (ECMA-376 Part 1, 17.16.5).</summary>
internal static partial class FieldCodes
{
    public static string WordsOf(string code)
    {
        if (Ruby().Match(code) is { Success: true } ruby) return $"{ruby.Groups["base"].Value} ({ruby.Groups["reading"].Value})";
        if (Entry().Match(code) is { Success: true } entry) return $" {entry.Groups["words"].Value} ";
        return Button().Match(code).Groups["words"].Value;
    }

    // A phonetic guide is stored as an equation that sets the reading above its base.
    [GeneratedRegex(@"\A\s*EQ\b[^(]*\(\\s\\(up|do) ?[0-9]+\((?<reading>[^)]*)\)[,;](?<base>[^)]*)\)", RegexOptions.IgnoreCase)]
    private static partial Regex Ruby();

    [GeneratedRegex("""\A\s*(XE|TC|TA)\b[^"]*"(?<words>[^"]*)""", RegexOptions.IgnoreCase)]
    private static partial Regex Entry();

    [GeneratedRegex(@"\A\s*(MACRO|GOTO)BUTTON\s+\S+\s+(?<words>.*)", RegexOptions.IgnoreCase)]
    private static partial Regex Button();
}
