namespace IngestProxy.Extraction.Formats.Pdf.Lines;

/// <summary>
/// Tells a hyphen that only splits a word at the end of a line from one that belongs to it. A file does not say which
/// it is, so the page's own spelling decides, then the shape of the word, then a few common parts of English compounds,
/// and last whether the file so far seems to hyphenate words at all.
/// </summary>
internal sealed class Hyphenation
{
    // How many characters before and after a word its spelling is looked for, and the longest part of a word.
    private const int Reach = 4096,
        LongestPart = 40;

    // Where words are hyphenated, a hyphen ends one in five or ten of the lines that a sentence runs on from.
    private const int WrapsForRareHyphen = 20;

    private int _wraps,
        _hyphenatedWraps;

    /// <summary>Takes note of a page, before any of its lines is judged.</summary>
    /// <param name="text">Its lines, of which none is empty, each with a line feed after it.</param>
    public void Survey(ReadOnlySpan<char> text)
    {
        for (int end; (end = text.IndexOf('\n')) > 0 && end + 1 < text.Length; text = text[(end + 1)..])
        {
            if (!char.IsLower(text[end + 1]))
            {
                continue;
            }

            _wraps++;
            if (IsHyphen(text[end - 1]))
            {
                _hyphenatedWraps++;
            }
        }
    }

    public static bool IsHyphen(char character) => character is '-' or '\u00AD' or '\u2010';

    /// <param name="text">The text of the page.</param>
    /// <param name="line">A line of it.</param>
    /// <param name="next">The line after that.</param>
    public LineEnd Judge(ReadOnlySpan<char> text, in TextLine line, in TextLine next)
    {
        if (!IsHyphen(text[line.TextStart + line.TextLength - 1]) || !MayGoOn(line, next, text[next.TextStart]))
        {
            return LineEnd.Whole;
        }

        return Judge(text, text.Slice(line.TextStart, line.TextLength - 1), next.TextStart, next.TextLength);
    }

    /// <param name="text">The text of the page on which the second line stands.</param>
    /// <param name="before">The first line, up to its hyphen.</param>
    /// <param name="start">Where the second line starts in the text.</param>
    /// <param name="length">Its length.</param>
    public LineEnd Judge(ReadOnlySpan<char> text, ReadOnlySpan<char> before, int start, int length)
    {
        var after = text.Slice(start, length);
        var word = new SplitWord(before, after);
        var hasTwoParts = word.Head.Length is > 0 and <= LongestPart && word.Tail.Length is > 0 and <= LongestPart;
        if (!hasTwoParts)
        {
            return LineEnd.Whole;
        }

        var near = text[Math.Max(0, start - Reach)..Math.Min(text.Length, start + Reach)];
        if (IsSpelled(near, word, "-"))
        {
            return LineEnd.SplitCompound;
        }

        var seemsCompound = IsShapedLikeCompound(word) || HasPartOfCompound(word) || IsRareHyphenBesideWord(near, word);
        var likely = seemsCompound ? LineEnd.SplitCompound : LineEnd.SplitWord;
        if (IsSuspended(word, after))
        {
            likely = LineEnd.Whole;
        }

        return likely is not LineEnd.SplitWord && IsSpelled(near, word, "") ? LineEnd.SplitWord : likely;
    }

    // Most writers break a line only at a hyphen that is there. One part must be a word, in case this one does not.
    private bool IsRareHyphenBesideWord(ReadOnlySpan<char> near, SplitWord word) =>
        _wraps >= WrapsForRareHyphen * _hyphenatedWraps
        && word.Head.Length > 2
        && word.Tail.Length > 2
        && !IsPrefix(word.Head)
        && !IsEnding(word.Tail)
        && (HasWord(near, word.Head) || HasWord(near, word.Tail));

    private static bool HasWord(ReadOnlySpan<char> text, ReadOnlySpan<char> word)
    {
        for (int at; (at = text.IndexOf(word, StringComparison.OrdinalIgnoreCase)) >= 0; text = text[(at + 1)..])
        {
            var startsWord = at > 0 && text[at - 1] is ' ' or '-' or '(';
            var endsWord = text[(at + word.Length)..] is [' ' or ',' or '.', ..] or ['-', not '\n', ..];
            if (startsWord && endsWord)
            {
                return true;
            }
        }

        return false;
    }

    private static bool MayGoOn(in TextLine line, in TextLine next, char first) =>
        !next.StartsParagraph
        || (char.IsLower(first) && line.Turns == next.Turns && Math.Abs(line.Size - next.Size) < line.Size / 10);

    private static bool IsSpelled(ReadOnlySpan<char> text, SplitWord word, string joint)
    {
        // The first letter may be a capital in one place and not in the other.
        var rest = string.Concat(word.Head[1..], joint, word.Tail);
        for (int at; (at = text.IndexOf(rest)) >= 0; text = text[(at + 1)..])
        {
            if (at > 0 && char.ToLowerInvariant(text[at - 1]) == char.ToLowerInvariant(word.Head[0]))
            {
                return true;
            }
        }

        return false;
    }

    // The hyphen stands for a part that two words share: "Ein- und Ausgang", "pre- and post-war".
    private static bool IsSuspended(SplitWord word, ReadOnlySpan<char> after)
    {
        if (word.Tail is "und" or "oder" or "bzw" or "sowie" or "och" or "eller")
        {
            return true;
        }

        if (word.After is not ("and" or "or" or "to"))
        {
            return false;
        }

        var rest = after[word.After.Length..].TrimStart(' ');
        return (rest.IndexOf(' ') is >= 0 and var end ? rest[..end] : rest).Contains('-');
    }

    private static bool IsShapedLikeCompound(SplitWord word)
    {
        var changesCase = char.IsUpper(word.Head[^1]) != char.IsUpper(word.Tail[0]);
        var isAddress =
            word.Before is ['/' or '-', ..]
            || word.Before.Contains("://", StringComparison.Ordinal)
            || word.Before.Contains("www.", StringComparison.Ordinal)
            || word.Before.Contains('@')
            || word.After.Contains('@');

        // As in "state-of-the-art", "up-to-date" and "10-year-old".
        var otherHyphens = word.Before.Count('-') + word.After.TrimEnd('-').Count('-');
        var hasLink = IsLink(word.Head) || IsLink(word.Tail) || word.Before.Contains("-to-", StringComparison.Ordinal);
        var isPhrase = otherHyphens > 1 || (otherHyphens == 1 && (hasLink || char.IsDigit(word.Before[0])));
        return word.Head.Length == 1 || word.Tail.Length == 1 || changesCase || isAddress || isPhrase;
    }

    private static bool IsLink(ReadOnlySpan<char> part) =>
        part is "of" or "the" or "to" or "in" or "on" or "by" or "and" or "for" or "per" or "as" or "at";

    private static bool HasPartOfCompound(SplitWord word)
    {
        Span<char> head = stackalloc char[word.Head.Length];
        word.Head.ToLowerInvariant(head);
        return (StartsCompounds(head) && !IsEnding(word.Tail))
            || (EndsCompounds(word.Tail) && head.Length > 3 && !IsPrefix(head));
    }

    // csharpier-ignore
    private static bool IsPrefix(ReadOnlySpan<char> head) =>
        head
            is "inter" or "under" or "over" or "multi" or "down" or "micro" or "nano" or "with" or "for" or "out"
                or "the";

    // csharpier-ignore
    private static bool IsEnding(ReadOnlySpan<char> tail) =>
        tail
            is "ness" or "ish" or "less" or "ing" or "ings" or "ed" or "es" or "ly" or "ies" or "ieth" or "ment"
                or "ments" or "able" or "ful" or "ers" or "age" or "ally" or "ance" or "ation" or "ship";

    // csharpier-ignore
    private static bool StartsCompounds(ReadOnlySpan<char> head) =>
        head
            is "well" or "self" or "cross" or "half" or "third" or "two" or "three" or "five" or "twenty" or "thirty"
                or "forty" or "fifty" or "sixty" or "seventy" or "eighty" or "ninety";

    // csharpier-ignore
    private static bool EndsCompounds(ReadOnlySpan<char> tail) =>
        tail
            is "based" or "known" or "term" or "scale" or "specific" or "related" or "driven" or "oriented" or "level"
                or "dependent" or "independent" or "friendly" or "quality" or "party" or "making" or "defined"
                or "aware" or "free" or "year" or "effective" or "owned" or "efficient" or "intensive" or "sensitive"
                or "purpose" or "dimensional" or "income" or "risk" or "speed" or "source" or "range" or "world"
                or "only" or "class";

    /// <summary>The text on both sides of a hyphen at the end of a line.</summary>
    private readonly ref struct SplitWord
    {
        public SplitWord(ReadOnlySpan<char> before, ReadOnlySpan<char> after)
        {
            Before = before[(before.LastIndexOf(' ') + 1)..];
            After = after.IndexOf(' ') is >= 0 and var space ? after[..space] : after;
            var start = Before.Length;
            var end = 0;
            while (start > 0 && char.IsLetter(Before[start - 1]))
            {
                start--;
            }

            while (end < After.Length && char.IsLetter(After[end]))
            {
                end++;
            }

            Head = Before[start..];
            Tail = After[..end];
        }

        /// <summary>All from the last space to the hyphen.</summary>
        public ReadOnlySpan<char> Before { get; }

        /// <summary>All from the start of the next line to its first space.</summary>
        public ReadOnlySpan<char> After { get; }

        /// <summary>The letters with which <see cref="Before"/> ends.</summary>
        public ReadOnlySpan<char> Head { get; }

        /// <summary>The letters with which <see cref="After"/> begins.</summary>
        public ReadOnlySpan<char> Tail { get; }
    }
}
