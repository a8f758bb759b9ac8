namespace IngestProxy.Extraction.Formats.Pdf.Lines;

/// <summary>
/// Puts runs into reading order. They stay in the order of the content, which keeps columns apart, except that those
/// which follow each other on one baseline are read from left to right.
/// </summary>
internal static class RunOrder
{
    public static void Sort(PageGlyphs page)
    {
        var runs = page.Runs;
        var hasRemoved = false;
        for (int first = 0, end; first < runs.Length; first = end)
        {
            var isSorted = true;
            var overlaps = false;
            for (end = first + 1; end < runs.Length && runs[end].IsLevelWith(runs[end - 1]); end++)
            {
                isSorted &= runs[end].Start >= runs[end - 1].Start;
                overlaps |= runs[end].Start < runs[end - 1].End - (runs[end].Em / 20);
            }

            if (!isSorted)
            {
                SortLevel(page, runs[first..end]);
            }

            if (overlaps)
            {
                hasRemoved |= Overprinting.MarkRepeatedCharacters(page, runs[first..end]);
            }
        }

        if (hasRemoved)
        {
            page.Sweep();
        }
    }

    // The characters move with their runs, so that those of a line lie side by side.
    private static void SortLevel(PageGlyphs page, Span<GlyphRun> runs)
    {
        var characters = page.CharactersOf(runs);
        var unsorted = characters.ToArray();
        var start = runs[0].First;
        var at = 0;
        runs.Sort(
            static (one, other) =>
                one.Start == other.Start ? one.First.CompareTo(other.First) : one.Start.CompareTo(other.Start)
        );
        foreach (ref var run in runs)
        {
            unsorted.AsSpan(run.First - start, run.Count).CopyTo(characters[at..]);
            run.First = start + at;
            at += run.Count;
        }
    }
}
