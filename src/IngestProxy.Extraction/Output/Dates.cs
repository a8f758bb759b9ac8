using System.Globalization;
using System.Text.RegularExpressions;

namespace IngestProxy.Extraction.Output;

/// <summary>
/// Reads dates that start with their year. It guesses neither the order of day and month nor a bare time's day.
/// </summary>
internal static partial class Dates
{
    public static DateTimeOffset? ParseIso8601(string? text) => text is null ? null : From(Iso8601().Match(text));

    /// <summary>
    /// Reads a PDF's date, <c>D:YYYYMMDDHHmmSS+HH'mm</c>, which may end after any part (ISO 32000-1, 7.9.4).
    /// </summary>
    public static DateTimeOffset? ParseCompact(string? text) => text is null ? null : From(Compact().Match(text));

    public static string ToUtcText(DateTimeOffset date) =>
        date.UtcDateTime.ToString("s", CultureInfo.InvariantCulture) + "Z";

    private static DateTimeOffset? From(Match match)
    {
        if (!match.Success)
        {
            return null;
        }

        try
        {
            var offset = new TimeSpan(Part("zh"), Part("zm"), 0) * (match.Groups["sign"].ValueSpan is "-" ? -1 : 1);
            var second = Part("s") is 60 ? 59 : Part("s"); // .NET has no leap seconds.
            return new DateTimeOffset(Part("y"), Part("mo", 1), Part("d", 1), Part("h"), Part("mi"), second, offset);
        }
        catch (ArgumentException)
        {
            return null;
        }

        int Part(string name, int absent = 0) =>
            match.Groups[name] is { Success: true } part
                ? int.Parse(part.ValueSpan, CultureInfo.InvariantCulture)
                : absent;
    }

    [GeneratedRegex(
        """
            \A\s* (?<y>[0-9]{4}) (-(?<mo>[0-9]{1,2}) (-(?<d>[0-9]{1,2})
            ([Tt\ ] (?<h>[0-9]{1,2}) :(?<mi>[0-9]{1,2}) (:(?<s>[0-9]{1,2}) ([.,][0-9]+)?)?)?
            \ ? ([Zz] | (?<sign>[+-]) (?<zh>[0-9]{2}) (:?(?<zm>[0-9]{2}))?)? )?)? \s*\z
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Iso8601();

    [GeneratedRegex(
        """
            \A\s* (D:\s*)? (?<y>[0-9]{4}) ((?<mo>[0-9]{2}) ((?<d>[0-9]{2})
              ((?<h>[0-9]{2}) ((?<mi>[0-9]{2}) (?<s>[0-9]{2})?)?)?
            \ ? (Z[0']* | (?<sign>[+-]) (?<zh>[0-9]{1,2}) [':]? (?<zm>[0-9]{1,2})? '?)? )?)? [\s\0]*\z
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Compact();
}
