using System.Buffers;
using System.Text.RegularExpressions;
using IngestProxy.Extraction.Formats.Pdf.Lines;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Model;

/// <summary>What the characters of a short text say of its role.</summary>
internal static partial class Wording
{
    private static readonly SearchValues<char> RuleParts = SearchValues.Create("-_=+| ");

    public static bool EndsSentence(ReadOnlySpan<char> text) =>
        text.TrimEnd("\"')”’»」") is [.., '.' or '!' or '?' or ':' or '。' or '！' or '？' or '：' or '؟' or '।'];

    /// <summary>Whether it starts as the rest of a sentence does.</summary>
    public static bool StartsLower(ReadOnlySpan<char> text) => char.IsLower(text[0]);

    /// <summary>The same, but also for any letter of a script that has no capitals.</summary>
    public static bool StartsWithoutCapital(ReadOnlySpan<char> text) =>
        char.IsLetter(text[0]) && !char.IsUpper(text[0]);

    /// <summary>Whether it ends in a sign or a small word after which more must follow.</summary>
    public static bool IsUnfinished(Phrase phrase)
    {
        if (phrase.Text is [_, .., ',' or '-' or '/' or '&'])
        {
            return true;
        }

        var last = phrase.WordAt(^1);
        if (phrase.Count == 1 || last.Length > 4)
        {
            return false;
        }

        Span<char> word = stackalloc char[last.Length];
        last.ToLowerInvariant(word);
        return word is "and" or "or" or "of" or "the" or "for" or "in" or "to" or "with" or "from";
    }

    /// <summary>Whether it is a figure, with any sign, unit or mark.</summary>
    public static bool IsNumber(ReadOnlySpan<char> text)
    {
        var digits = 0;
        var letters = 0;
        foreach (var character in text)
        {
            if (char.IsDigit(character))
            {
                digits++;
            }
            else if (char.IsLetter(character) && ++letters > 2)
            {
                return false;
            }
        }

        return digits > letters;
    }

    /// <summary>Whether it is a year or a span of years, which mostly heads a column.</summary>
    public static bool IsYear(ReadOnlySpan<char> text) =>
        text is ['1', '9', ..] or ['2', '0', ..]
        && text is [_, _, >= '0' and <= '9', >= '0' and <= '9', ..]
        && text[4..] is [] or ['-' or '–' or '/' or ' ' or '*', ..];

    public static bool IsInCapitals(ReadOnlySpan<char> text)
    {
        var capitals = 0;
        foreach (var character in text)
        {
            if (char.IsLower(character))
            {
                return false;
            }

            if (char.IsUpper(character))
            {
                capitals++;
            }
        }

        return capitals > 2;
    }

    /// <summary>Whether it has the address of a mailbox or of a page on the web.</summary>
    public static bool HasAddress(ReadOnlySpan<char> text) =>
        text.Contains('@') || text.IndexOf("www.") >= 0 || text.IndexOf("://") >= 0;

    public static int CountLetters(ReadOnlySpan<char> text)
    {
        var count = 0;
        foreach (var character in text)
        {
            count += char.IsLetter(character) ? 1 : 0;
        }

        return count;
    }

    /// <summary>Whether it is a line that is typed with dashes or the like.</summary>
    public static bool IsTypedRule(ReadOnlySpan<char> text) => text.Length >= 4 && !text.ContainsAnyExcept(RuleParts);

    /// <summary>Whether it starts as the caption of a table or a figure does, or as the source under one.</summary>
    public static bool IsCaption(ReadOnlySpan<char> text) => char.IsLetter(text[0]) && Caption().IsMatch(text);

    /// <summary>Its words, where two characters of Chinese or Japanese count as one.</summary>
    public static int CountWords(Phrase phrase)
    {
        var text = phrase.Text;
        if (Characters.IsUnspaced(text[text.Length / 2]))
        {
            return Math.Max(phrase.Count, text.Length / 2);
        }

        return phrase.Count > 1 ? phrase.Count : text.Count(' ') + 1;
    }

    [GeneratedRegex(
        @"\A(?:(?:tab(?:le|elle|leau|la|ella|el|\.)|fig(?:ure|ura|\.)|abb(?:ildung|\.)|exhibit|chart|graph|[表图図])"
            + @" ?(?:[a-z]{1,2}[-.]?)?[0-9]|(?:sources?|notes?) ?:)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Caption();
}
