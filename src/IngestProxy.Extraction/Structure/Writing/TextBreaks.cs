using System.Buffers;
using System.Globalization;

namespace IngestProxy.Extraction.Structure.Writing;

/// <summary>Where a line may be cut, from the best place to the worst.</summary>
internal enum BreakKind
{
    /// <summary>After a sentence, or a cell.</summary>
    Sentence,

    /// <summary>After a full stop that may be that of an abbreviation.</summary>
    FullStop,
    Word,

    /// <summary>Between two characters as a reader sees them, so never within a letter and its accents.</summary>
    Character,
}

/// <summary>Finds the ends of sentences and words, in any script. A break is the offset after such an end.</summary>
internal static class TextBreaks
{
    // These stops end a sentence only before a space. The last one is the Greek question mark.
    private const string SpacedStops = ".!?…؟۔։።፧\u037E";

    // These stops need no space. They are those of Chinese and Japanese, the Indic scripts, Burmese, Khmer and Tibetan.
    private const string UnspacedStops = "。！？｡।॥။។།";

    private const string Closers = "\"')]”’»«“」』）】";

    private static readonly SearchValues<char> LastOfSentence = SearchValues.Create(
        SpacedStops + UnspacedStops + Closers
    );

    // csharpier-ignore
    private static readonly string[] Abbreviations =
    [
        "Mr", "Mrs", "Ms", "Dr", "Prof", "St", "Fig", "No", "Nr", "vs", "cf",
    ];

    /// <summary>
    /// The last break of a kind after <paramref name="start"/> and at or before <paramref name="limit"/>.
    /// </summary>
    /// <returns><paramref name="start"/> if there is none.</returns>
    public static int Last(string text, int start, int limit, BreakKind kind)
    {
        if (limit >= text.Length)
        {
            return text.Length;
        }

        if (kind is BreakKind.Character)
        {
            return LastCharacterEnd(text, start, limit);
        }

        for (var at = limit; at > start; at--)
        {
            if (kind is BreakKind.Word ? EndsWord(text, at) : EndsSentence(text, at, kind))
            {
                return at;
            }
        }

        return start;
    }

    /// <summary>Where the text goes on after a break.</summary>
    public static int SkipSpace(string text, int at) => text.Length - text.AsSpan(at).TrimStart().Length;

    private static bool EndsSentence(string text, int at, BreakKind kind)
    {
        if (text[at] == '\t')
        {
            return text[at - 1] != '\t';
        }

        if (!LastOfSentence.Contains(text[at - 1]))
        {
            return false;
        }

        const int MaxClosers = 4;
        var stop = at - 1;
        while (stop > 0 && at - stop <= MaxClosers && Closers.Contains(text[stop]))
        {
            stop--;
        }

        if (UnspacedStops.Contains(text[stop]))
        {
            return text[at] is '“' or '«' || !LastOfSentence.Contains(text[at]);
        }

        if (text[at] != ' ' || !SpacedStops.Contains(text[stop]))
        {
            return false;
        }

        if (kind is BreakKind.FullStop || text[stop] != '.')
        {
            return true;
        }

        var goesOnInLowerCase = at + 1 < text.Length && char.IsLower(text[at + 1]);
        return !goesOnInLowerCase && !IsAbbreviation(text.AsSpan(0, stop));
    }

    private static bool IsAbbreviation(ReadOnlySpan<char> before)
    {
        const int Longest = 5;
        var end = before[Math.Max(0, before.Length - Longest)..];
        var word = end[(end.LastIndexOfAny(' ', '.', '(') + 1)..];
        var isInitial = word is [var only] && (char.IsUpper(only) || char.IsLower(only));
        return isInitial || Abbreviations.Contains(word.ToString());
    }

    private static bool EndsWord(string text, int at)
    {
        var before = text[at - 1];
        var after = text[at];
        if (char.IsWhiteSpace(before))
        {
            return false;
        }

        return char.IsWhiteSpace(after)
            || before is '\u200B' or '、' or '，' or '；' or '་'
            || (IsIdeographOrKana(before) && IsIdeographOrKana(after));
    }

    private static bool IsIdeographOrKana(char character) =>
        character is (>= '\u3041' and <= '\u3096') or (>= '\u30A1' and <= '\u30FA') or (>= '\u3400' and <= '\u9FFF');

    private static int LastCharacterEnd(string text, int start, int limit)
    {
        // A character that the window cuts off is not taken anyway, so two units beyond the limit are enough to look
        // at.
        var window = text.AsSpan(0, Math.Min(text.Length, limit + 2));
        var end = start;
        var next = end + StringInfo.GetNextTextElementLength(window[end..]);
        while (next <= limit)
        {
            end = next;
            next += StringInfo.GetNextTextElementLength(window[end..]);
        }

        if (end > start)
        {
            return end;
        }

        // One letter has more accents than fit, so it is cut, though not within a surrogate pair.
        return limit > start && char.IsHighSurrogate(text[limit - 1]) ? limit - 1 : Math.Max(start, limit);
    }
}
