using IngestProxy.Extraction.Formats.Pdf.Layout.Model;
using IngestProxy.Extraction.Formats.Pdf.Lines;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Prose;

/// <summary>
/// Marks the lines of paragraphs, so that columns of text are not taken for a table. Such lines are long, and the
/// content draws each straight after the one above it.
/// </summary>
internal static class RunningText
{
    // A long line has this many words, and this width in ems. Two lines are enough if they are very long.
    private const int FewestWords = 4;
    private const float LeastWidth = 9,
        VeryLong = 28;

    // A cell of a table seldom has more lines.
    private const int MostLinesOfCell = 7;

    public static void Mark(List<Phrase> phrases)
    {
        var lastProse = -1;
        for (int first = 0, end; first < phrases.Count; first = end)
        {
            end = first + 1;
            if (!IsLong(phrases[first]) || !IsAlone(phrases, first))
            {
                continue;
            }

            while (end < phrases.Count && Follows(phrases, end) && IsWrap(phrases[end - 1], phrases[end]))
            {
                if (!IsLong(phrases[end++]))
                {
                    break;
                }
            }

            var isEnough = end - first > 2 || (end - first == 2 && IsVeryLong(phrases[first]));
            if (!isEnough || !HasWrappedSentence(phrases, first, end) || IsCell(phrases, first, end))
            {
                continue;
            }

            // The headings and short lines between two paragraphs of a column are of that column too.
            var start = first;
            while (start > lastProse + 1 && IsUnderAlone(phrases, start))
            {
                start--;
            }

            if (lastProse < 0 || start > lastProse + 1)
            {
                start = first;
            }

            for (var index = start; index < end; index++)
            {
                phrases[index].IsProse = true;
            }

            lastProse = end - 1;
        }
    }

    public static bool IsLong(Phrase phrase) =>
        phrase.Box.Width > LeastWidth * phrase.Size
        && Wording.CountWords(phrase) >= FewestWords
        && phrase.Kind is LineKind.Level;

    private static bool IsVeryLong(Phrase phrase) => phrase.Box.Width > VeryLong * phrase.Size;

    private static bool IsAlone(List<Phrase> phrases, int index) =>
        !IsBeside(phrases, index - 1, index) && !IsBeside(phrases, index + 1, index);

    private static bool IsBeside(List<Phrase> phrases, int other, int index) =>
        other >= 0 && other < phrases.Count && phrases[other].Line == phrases[index].Line;

    private static bool IsUnderAlone(List<Phrase> phrases, int index) =>
        IsAlone(phrases, index - 1)
        && phrases[index].Baseline > phrases[index - 1].Baseline
        && phrases[index].Left < phrases[index - 1].Right;

    private static bool Follows(List<Phrase> phrases, int index)
    {
        var above = phrases[index - 1];
        var line = phrases[index];
        return (line.Baseline - above.Baseline) / line.Size is > 0.8f and < 2.6f
            && IsAlone(phrases, index)
            && Math.Abs(line.Size - above.Size) < line.Size / 8
            && line.Box.SharedWidth(above.Box) > 0;
    }

    private static bool IsWrap(Phrase above, Phrase line) => above.Box.Width > 0.7f * line.Box.Width;

    private static bool HasWrappedSentence(List<Phrase> phrases, int first, int end)
    {
        var wraps = 0;
        for (var index = first + 1; index < end; index++)
        {
            var above = phrases[index - 1];
            var line = phrases[index];
            var goesOn = Wording.StartsWithoutCapital(line.Text) || Hyphenation.IsHyphen(above.Text[^1]);
            if (goesOn || IsVeryLong(above))
            {
                wraps++;
            }
        }

        return wraps * 4 >= end - first;
    }

    // The content draws a cell straight after the one to its left.
    private static bool IsCell(List<Phrase> phrases, int first, int end)
    {
        if (end - first > MostLinesOfCell)
        {
            return false;
        }

        var box = phrases[first].Box.With(phrases[end - 1].Box);
        if (end < phrases.Count && IsNeighbour(phrases[end]) && !IsLong(phrases[end]))
        {
            return true;
        }

        if (first == 0)
        {
            return false;
        }

        var before = phrases[first - 1];
        if (IsNeighbour(before))
        {
            return !before.IsProse;
        }

        var isRestOfCell = IsBeside(phrases, first - 2, first - 1) && Math.Abs(before.Left - phrases[first].Left) < 2;
        return isRestOfCell && phrases[first].Baseline - before.Baseline < 1.6f * before.Size;

        bool IsNeighbour(Phrase phrase) => phrase.Box.SharedHeight(box) > 0 && phrase.Box.SharedWidth(box) < 0;
    }
}
