using System.Globalization;
using System.Text.RegularExpressions;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Office;

/// <summary>
/// What the code of one of Word's fields shows when the field stores no result (ECMA-376 Part 1, 17.16.5).
/// </summary>
internal static partial class FieldCodes
{
    /// <summary>No more of a code needs to be kept.</summary>
    public const int LongestCode = 1024;

    /// <summary>The characters that a field draws itself: a sign, or a word with a reading above it.</summary>
    /// <returns>Null for any other field.</returns>
    public static (string Text, string? Reading)? CharactersOf(string code)
    {
        if (Ruby().Match(code) is { Success: true } ruby)
        {
            return (ruby.Groups["base"].Value, ruby.Groups["reading"].Value);
        }

        if (Symbol().Match(code) is not { Success: true } symbol)
        {
            return null;
        }

        var isHexadecimal = symbol.Groups["hex"].Success;
        var style = isHexadecimal ? NumberStyles.AllowHexSpecifier : NumberStyles.None;
        if (!ushort.TryParse(symbol.Groups["code"].ValueSpan, style, CultureInfo.InvariantCulture, out var number))
        {
            return null;
        }

        var font = SymbolFont.Named(FontSwitch().Match(code).Groups["font"].ValueSpan);
        return (SymbolFont.SignOf(font, (char)number).ToString(), null);
    }

    /// <summary>The words of an entry for an index, or of a button. Empty for any other field.</summary>
    public static string WordsOf(string code) =>
        Entry().Match(code) is { Success: true } entry
            ? $" {entry.Groups["words"].Value} "
            : Button().Match(code).Groups["words"].Value;

    /// <summary>Whether the field is an entry for an index, which the page does not show.</summary>
    public static bool IsEntry(string code) => Entry().IsMatch(code);

    /// <returns>Null unless the field is a link to something outside the document.</returns>
    public static string? AddressOf(string code)
    {
        if (Hyperlink().Match(code) is not { Success: true } link)
        {
            return null;
        }

        var place = PlaceSwitch().Match(code);
        return place.Success ? $"{link.Groups["address"]}#{place.Groups["place"]}" : link.Groups["address"].Value;
    }

    [GeneratedRegex(
        """\A\s*HYPERLINK\s+(\\[hmn]\s+)*("(?<address>[^"]+)"|(?<address>[^\s"\\]+))""",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Hyperlink();

    [GeneratedRegex("""\\l\s*"(?<place>[^"]+)""")]
    private static partial Regex PlaceSwitch();

    // A phonetic guide is stored as an equation that sets the reading above its base.
    [GeneratedRegex(
        @"\A\s*EQ\b[^(]*\(\\s\\(up|do) ?[0-9]+\((?<reading>[^)]*)\)[,;](?<base>[^)]*)\)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Ruby();

    [GeneratedRegex(@"\A\s*SYMBOL\s+(?<hex>0x)?(?<code>[0-9A-F]+)", RegexOptions.IgnoreCase)]
    private static partial Regex Symbol();

    [GeneratedRegex("""\\f\s*("(?<font>[^"]*)|(?<font>[^\s\\]+))""", RegexOptions.IgnoreCase)]
    private static partial Regex FontSwitch();

    [GeneratedRegex("""\A\s*(XE|TC|TA)\b[^"]*"(?<words>[^"]*)""", RegexOptions.IgnoreCase)]
    private static partial Regex Entry();

    [GeneratedRegex(@"\A\s*(MACRO|GOTO)BUTTON\s+\S+\s+(?<words>.*)", RegexOptions.IgnoreCase)]
    private static partial Regex Button();
}
