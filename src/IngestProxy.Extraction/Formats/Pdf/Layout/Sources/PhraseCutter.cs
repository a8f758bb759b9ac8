using System.Runtime.InteropServices;
using IngestProxy.Extraction.Formats.Pdf.Layout.Model;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Sources;

/// <summary>Cuts the lines of a page into phrases: at wide gaps, at drawn lines, and between tagged cells.</summary>
internal static class PhraseCutter
{
    /// <summary>A fuller page is not laid out, and gives the paragraphs of its plain text.</summary>
    private const int MostPhrases = 12_000;

    // In points: a place further out is a mistake of the file.
    private const float Farthest = 1e6f;

    // In ems: a gap that no space fills, one that justified lines may have throughout, and one between two figures.
    private const float WideGap = 0.85f,
        WidestSpace = 1.9f,
        GapBetweenNumbers = 0.45f;

    // In ems: how far a label may stand from its item.
    private const float WidestLabelGap = 4;

    /// <returns>Null for a page that cannot be laid out.</returns>
    public static List<Phrase>? Cut(LayoutPage page)
    {
        if (page.IsPlain)
        {
            return null;
        }

        var all = CollectionsMarshal.AsSpan(page.Words);
        foreach (ref readonly var word in all)
        {
            var isSound = Math.Abs(word.Left) + Math.Abs(word.Right) + Math.Abs(word.Baseline) + word.Size < Farthest;
            if (!isSound || !(word.Size > 0))
            {
                return null;
            }
        }

        var phrases = new List<Phrase>(page.Lines.Count + (page.Lines.Count / 2));
        List<int> ends = [];
        for (var index = 0; index < page.Lines.Count && phrases.Count <= MostPhrases; index++)
        {
            var (first, count, _, _) = page.Lines[index];
            FindEnds(page, all.Slice(first, count), ends);
            var start = 0;
            foreach (var end in ends)
            {
                phrases.Add(new Phrase(page, first + start, end - start, index));
                start = end;
            }
        }

        return phrases.Count <= MostPhrases ? phrases : null;
    }

    private static void FindEnds(LayoutPage page, ReadOnlySpan<Word> words, List<int> ends)
    {
        ends.Clear();
        var space = float.NaN;
        var labelEnd = 0;
        var mayBeParted = page.Rulings.Down.Length > 0 || page.Tags is not null;
        for (var index = 1; index < words.Length; index++)
        {
            ref readonly var before = ref words[index - 1];
            ref readonly var word = ref words[index];
            var gap = GapBetween(before, word);
            var hasLeader = word.Start > before.End + 1;
            if (hasLeader || (mayBeParted && AreParted(page, before, word)))
            {
                ends.Add(index);
                continue;
            }

            if (gap < GapBetweenNumbers)
            {
                continue;
            }

            if (float.IsNaN(space))
            {
                space = NarrowestGap(words);
            }

            if (!IsWide(page, words, index, gap, space))
            {
                continue;
            }

            var isAlone = index - 1 == (ends.Count > 0 ? ends[^1] : 0);
            if (isAlone && Leans(page.TextOf(before), page.TextOf(word), gap))
            {
                continue;
            }

            if (index == 1 && gap < WidestLabelGap && IsNumberOfText(page, before, word))
            {
                labelEnd = 1;
            }

            ends.Add(index);
        }

        // With further cells after it, a number is a cell too.
        if (labelEnd == 1 && ends.Count == 1)
        {
            ends.Clear();
        }

        ends.Add(words.Length);
    }

    private static float GapBetween(in Word before, in Word word) =>
        float.MaxNative(word.Left - before.Right, before.Left - word.Right) / float.MaxNative(before.Size, word.Size);

    private static float NarrowestGap(ReadOnlySpan<Word> words)
    {
        var least = float.MaxValue;
        for (var index = 1; index < words.Length; index++)
        {
            least = float.MinNative(least, GapBetween(words[index - 1], words[index]));
        }

        return least;
    }

    private static bool IsWide(LayoutPage page, ReadOnlySpan<Word> words, int index, float gap, float space)
    {
        if (gap > WidestSpace)
        {
            return true;
        }

        var before = page.TextOf(words[index - 1]);
        var after = page.TextOf(words[index]);
        var areNumbers = Wording.IsNumber(before) && Wording.IsNumber(after);
        if (areNumbers)
        {
            return before[^1] is not (',' or ';') || gap > WideGap * 1.5f;
        }

        // Typists put two spaces after a sentence.
        var isAfterSentence = before[^1] is '.' or ':' or '?' or '!' or ',' or ';' or '。' or '，' or '、' or '：';
        if (isAfterSentence && (gap < 1.4f || gap < 3 * space))
        {
            return false;
        }

        return gap > WideGap && !(words.Length > 2 && gap < 1.6f * space && IsInSentence(page, words, index));
    }

    // Even gaps lie between the words of a justified line, but also between the heads of narrow columns.
    private static bool IsInSentence(LayoutPage page, ReadOnlySpan<Word> words, int index)
    {
        const int Reach = 4;
        foreach (ref readonly var word in words[Math.Max(0, index - Reach)..Math.Min(words.Length, index + Reach)])
        {
            if (word.Length > 1 && Wording.StartsWithoutCapital(page.TextOf(word)))
            {
                return true;
            }
        }

        return false;
    }

    // A bullet belongs to its item, and a currency's sign to its amount.
    private static bool Leans(ReadOnlySpan<char> word, ReadOnlySpan<char> next, float gap)
    {
        if (word is "$" or "€" or "£" or "¥" or "US$")
        {
            return true;
        }

        var isBullet = word is [var only] && (Labels.IsBullet(only) || Labels.IsCheckBox(only));
        var isBeforeText = next.Length > 1 || char.IsLetter(next[0]);
        var isTick = word is [>= '✓' and <= '✘'] && !char.IsLetter(next[0]);
        var isDash = Labels.IsDash(word) && char.IsLetter(next[0]);
        return gap < WidestLabelGap && isBeforeText && !isTick && (isBullet || isDash);
    }

    private static bool IsNumberOfText(LayoutPage page, in Word label, in Word next)
    {
        var text = page.TextOf(label);
        var isNumber = Labels.IsItemNumber(text) || Labels.DepthOfSectionNumber(text) > 1;
        return isNumber && !Wording.IsNumber(page.TextOf(next));
    }

    private static bool AreParted(LayoutPage page, in Word before, in Word word)
    {
        var isNewStretch = word.MarkedContent != before.MarkedContent;
        if (isNewStretch && page.TagOf(word)?.Cell != page.TagOf(before)?.Cell)
        {
            return true;
        }

        var middle = word.Baseline - (word.Size / 3);
        return page.Rulings.Down.Length > 0 && page.Rulings.HasRuleDown(before.Right - 0.5f, word.Left + 0.5f, middle);
    }
}
