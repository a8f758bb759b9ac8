using IngestProxy.Extraction.Formats.Pdf.Objects;

namespace IngestProxy.Extraction.Formats.Pdf.Content;

/// <summary>
/// Joins a page's runs into lines. They stay in the order of the content, which keeps columns apart, except that those which follow each
/// other on one baseline are read from left to right.
/// </summary>
internal sealed class PageLayout : IDisposable
{
    // How many runs back a repeat is looked for, and how many a run may overtake before sorting grows costly.
    private const int RepeatReach = 5, MostOvertaken = 2000;

    private int[] _order = [];
    private char[] _text = [];
    private int _length;

    /// <param name="runs">The page.</param>
    /// <param name="shownTurns">How often the page is turned clockwise when it is shown.</param>
    public ReadOnlySpan<char> Arrange(TextRuns runs, int shownTurns)
    {
        _length = 0;
        Pooled.Reserve(ref _order, runs.Count);
        var order = _order.AsSpan(0, Sort(runs, UprightTurns(runs, shownTurns)));
        var (previous, replacement) = (-1, default(ActualText));
        for (var at = 0; at < order.Length; at++)
        {
            ref readonly var run = ref runs[order[at]];
            if (run.Replacement is not null && (run.Replacement == replacement || run.Replacement.Text is "")) continue;
            replacement = run.Replacement;
            var text = replacement is null ? runs.TextOf(run) : replacement.Text;
            Pooled.Reserve(ref _text, _length + text.Length + "\r\n".Length);
            if (previous >= 0) Separate(runs, runs[previous], run, order[..at]);
            if (text is [' ', ..] && _length > 0 && _text[_length - 1] == ' ') text = text[1..];
            text.CopyTo(_text.AsSpan(_length));
            (_length, previous) = (_length + text.Length, order[at]);
        }

        return _text.AsSpan(0, _length);
    }

    public void Dispose()
    {
        Pooled.Return(ref _order);
        Pooled.Return(ref _text);
    }

    // A page is read the way up that most of its text is, however it is shown.
    private static int UprightTurns(TextRuns runs, int shownTurns)
    {
        Span<int> votes = [0, 0, 0, 0];
        for (var index = 0; index < runs.Count; index++) votes[runs[index].QuarterTurns] += runs[index].Length;
        var upright = shownTurns;
        for (var turns = 0; turns < votes.Length; turns++) upright = votes[turns] > votes[upright] ? turns : upright;
        return upright;
    }

    private static float Along(in TextRun run, int turns) =>
        turns switch { 0 => run.Matrix.E, 1 => run.Matrix.F, 2 => -run.Matrix.E, _ => -run.Matrix.F };

    private static bool IsRepeat(TextRuns runs, int index)
    {
        ref readonly var run = ref runs[index];
        for (var earlier = index - 1; earlier >= Math.Max(0, index - RepeatReach); earlier--)
        {
            ref readonly var other = ref runs[earlier];
            if (other.LastWidth == run.LastWidth && other.GlyphCount == run.GlyphCount && other.Stream == run.Stream
                && RunGeometry.Repeats(runs, other, run))
            {
                return true;
            }
        }

        return false;
    }

    /// <returns>How many runs are left without the repeats.</returns>
    private int Sort(TextRuns runs, int turns)
    {
        var (order, count, lineStart) = (_order, 0, 0);
        for (var index = 0; index < runs.Count; index++)
        {
            if (IsRepeat(runs, index)) continue;
            ref readonly var run = ref runs[index];
            if (count > 0)
            {
                ref readonly var last = ref runs[order[count - 1]];
                var apart = Math.Abs(Along(run, (turns + 1) & 3) - Along(last, (turns + 1) & 3));
                if (apart > 0 && 2000 * apart > Math.Max(
                    last.LastWidth * last.Size * last.Matrix.MeanScale, run.FirstWidth * run.Size * run.Matrix.MeanScale))
                {
                    lineStart = count;
                }
            }

            var at = count++;
            for (; at > lineStart && Along(runs[order[at - 1]], turns) > Along(run, turns); at--) order[at] = order[at - 1];
            order[at] = count - at < MostOvertaken ? index : throw new PdfDoubtException("a line that is drawn backwards");
        }

        return count;
    }

    private void Separate(TextRuns runs, in TextRun before, in TextRun run, ReadOnlySpan<int> earlier)
    {
        var (x, y) = before.Locate(run);
        var first = runs.TextOf(run) is [var character, ..] ? character : '\0';
        if (RunGeometry.StartsLine(runs, before, run, x, y))
        {
            EndLine(first, before.Replacement is not null);
            return;
        }

        if (1000 * x < (before.LastOffset + TextRuns.OverprintDistance) * before.Size && run.Replacement is null)
        {
            for (var (at, characters) = (earlier.Length - 1, 0); at >= 0 && characters < TextRuns.OverprintReach; at--)
            {
                if (RunGeometry.Overprints(runs, runs[earlier[at]], run)) throw TextRuns.Overprinting();
                characters += Math.Max(runs[earlier[at]].Length, 1);
            }
        }

        if (first != ' ' && (_length == 0 || _text[_length - 1] != ' ') && RunGeometry.LeavesSpace(before, run, x)) _text[_length++] = ' ';
    }

    private void EndLine(char next, bool endsInActualText)
    {
        var line = _text.AsSpan(0, _length).TrimEnd(' ');
        if (line is [.., var letter, '-' or '\u00AD']
            && ((char.IsLetter(letter) && char.IsLetterOrDigit(next)) || (endsInActualText && line.Length == _length)))
        {
            _length = line.Length;
            _text[_length - 1] = '\uFFFE';
        }
        else if (_length > 0)
        {
            _text[_length++] = '\r';
            _text[_length++] = '\n';
        }
    }
}
