using System.Text.RegularExpressions;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Details;

/// <summary>The characters that the strings of one of the <see cref="FileDetails"/> may have together.</summary>
/// <param name="maxChars">Negative for no limit.</param>
internal sealed partial class Allowance(int maxChars)
{
    /// <summary>For a string that is not running text. In UTF-8 it stays under the 32,766 bytes of a <c>keyword</c>.</summary>
    public const int LongestValue = 10_000;

    // A cluster refuses a document with more than 10,000 nested objects, which is what the three lists come to.
    public const int MostPages = 8_000, MostFiles = 1_000, MostProperties = 1_000;

    private int _room = maxChars < 0 ? int.MaxValue : maxChars;

    /// <summary>Whether anything has been cut or left out.</summary>
    public bool IsExceeded { get; private set; }

    /// <returns>As much of the text as there is room for, without white space at its ends. Null if that is nothing.</returns>
    public string? Take(string? text, int longest = int.MaxValue)
    {
        var room = Math.Min(_room, longest);
        var sink = new TextSink(room);
        sink.Append(text.AsSpan().TrimEnd('\0').Trim());
        var taken = sink.ToString().TrimEnd();
        IsExceeded |= sink.IsFull;

        // Dynamic mapping would make a date of the field, and refuse every other value, even in the same document. A space after it
        // prevents that, and changes no word.
        if (DetectedDate().IsMatch(taken))
        {
            IsExceeded |= taken.Length == room;
            taken = taken[..Math.Min(taken.Length, room - 1)] + ' ';
        }

        _room -= taken.Length;
        return taken.Length > 0 ? taken : null;
    }

    /// <summary>The same for a name or an address, of which a part would mislead: it is taken whole or not at all.</summary>
    public string? TakeWhole(string? text) => Admits(text.AsSpan().Trim().Length <= Math.Min(_room, LongestValue)) ? Take(text) : null;

    /// <summary>Notes that something is left out, unless it <paramref name="fits"/>.</summary>
    public bool Admits(bool fits)
    {
        IsExceeded |= !fits;
        return fits;
    }

    // The default dynamic_date_formats: strict_date_optional_time, yyyy/MM/dd HH:mm:ss and yyyy/MM/dd. A bare number is never tried.
    [GeneratedRegex(
        """
        \A[+-]?[0-9]{4,19} (?=[-/T])
        ( ([-/][0-9]{1,2}){0,2} (T[!-~]*)? | ([-/][0-9]{1,2}){2} (\ [0-9:]{5,8})? (Z|[+-][0-9:]{2,8})? )\z
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex DetectedDate();
}
