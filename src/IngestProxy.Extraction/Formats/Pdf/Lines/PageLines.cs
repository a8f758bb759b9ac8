namespace IngestProxy.Extraction.Formats.Pdf.Lines;

/// <summary>The lines of a page, in reading order, with their text. They are good until the next page.</summary>
internal sealed class PageLines : IDisposable
{
    // In ems: how far a superscript or a subscript may be from the baseline, and how far it may go back.
    private const float MostRise = 0.55f,
        MostStepBack = 1.5f;

    private TextLine[] _lines = [];
    private char[] _text = [];
    private int _count,
        _length;

    public Span<TextLine> Lines => _lines.AsSpan(0, _count);

    /// <summary>All lines, each with a line feed after it.</summary>
    public ReadOnlySpan<char> Text => _text.AsSpan(0, _length);

    public ReadOnlySpan<char> TextOf(in TextLine line) => _text.AsSpan(line.TextStart, line.TextLength);

    /// <summary>The step from glyphs to words, lines and paragraphs, which both readers share.</summary>
    public void Arrange(PageGlyphs page)
    {
        Overprinting.RemoveRepeatedRuns(page);
        Accents.Attach(page);
        VerticalWriting.TurnColumns(page);
        RunOrder.Sort(page);

        _count = 0;
        _length = 0;
        var runs = page.Runs;
        for (var first = 0; first < runs.Length; )
        {
            var line = FindLine(runs, first);
            var own = runs.Slice(first, line.RunCount);
            WordGaps.Mark(page, own, line.Em);
            Add(line, page.CharactersOf(own));
            first += line.RunCount;
        }

        Paragraphs.Mark(Lines, Text);
    }

    public void Dispose()
    {
        Pooled.Return(ref _lines);
        Pooled.Return(ref _text);
    }

    private static TextLine FindLine(ReadOnlySpan<GlyphRun> runs, int first)
    {
        // The main run is found by a vote in which each character counts for its size, and against any other.
        var main = first;
        var lead = runs[first].Count;
        var start = runs[first].Start;
        var end = runs[first].End;
        var next = first + 1;
        for (; next < runs.Length; next++)
        {
            ref readonly var run = ref runs[next];
            if (!run.IsLevelWith(runs[next - 1]) && !StaysInLine(run, runs[next - 1], runs[main]))
            {
                break;
            }

            lead += run.Size == runs[main].Size ? run.Count : -run.Count;
            if (lead < 0 || (lead == 0 && run.Size > runs[main].Size))
            {
                main = next;
                lead = -lead;
            }

            if (run.Start < start)
            {
                start = run.Start;
            }

            if (run.End > end)
            {
                end = run.End;
            }
        }

        return new TextLine
        {
            FirstRun = first,
            RunCount = next - first,
            Start = start,
            End = end,
            Baseline = runs[main].Baseline,
            Size = runs[main].Size,
            Em = runs[main].Em,
            Turns = runs[main].Turns,
        };
    }

    // For a run that is above or below the one before it.
    private static bool StaysInLine(in GlyphRun run, in GlyphRun before, in GlyphRun main)
    {
        var gap = run.Start - before.End;
        var rise = run.Baseline - main.Baseline;
        if (run.Turns != main.Turns || gap < -MostStepBack * Math.Max(run.Em, before.Em))
        {
            return false;
        }

        if (Math.Abs(rise) <= MostRise * Math.Max(run.Size, main.Size))
        {
            return true;
        }

        var isAfterDropCapital = before.Count == 1 && before.Size > 1.8f * run.Size && Math.Abs(gap) < run.Em / 2;
        return isAfterDropCapital && rise > 0 && rise < before.Size;
    }

    private void Add(TextLine line, ReadOnlySpan<PlacedCharacter> characters)
    {
        // A character may have a space before it and a mark after it.
        Pooled.Reserve(ref _text, _length + (3 * characters.Length) + 1);
        Pooled.Reserve(ref _lines, _count + 1);
        var text = _text;
        var end = _length;
        var startsWord = CharacterTraits.None;
        foreach (ref readonly var character in characters)
        {
            if (character.Is(startsWord))
            {
                text[end++] = ' ';
            }

            text[end++] = character.Value;
            if (character.Mark != '\0')
            {
                text[end++] = character.Mark;
            }

            startsWord = CharacterTraits.AfterSpace | CharacterTraits.AfterGap;
        }

        text[end] = '\n';
        _lines[_count++] = line with { TextStart = _length, TextLength = end - _length };
        _length = end + 1;
    }
}
