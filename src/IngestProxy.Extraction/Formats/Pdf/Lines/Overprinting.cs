namespace IngestProxy.Extraction.Formats.Pdf.Lines;

/// <summary>Takes out text that is printed again over itself, as writers do for bold letters or a shadow.</summary>
internal static class Overprinting
{
    // How far back the first printing is looked for.
    private const int RunReach = 5,
        CharacterReach = 1024;

    // In ems: how far a shadow may fall from its text, and how far a second printing for bold letters.
    private const float ShadowOffset = 0.4f,
        BoldOffset = 0.15f;

    /// <summary>Takes out each run that repeats one just before it in the content.</summary>
    public static void RemoveRepeatedRuns(PageGlyphs page)
    {
        var runs = page.Runs;
        var hasRemoved = false;
        for (var index = 1; index < runs.Length; index++)
        {
            ref readonly var run = ref runs[index];
            var reach = ShadowOffset * run.Em;
            foreach (ref readonly var earlier in runs[Math.Max(0, index - RunReach)..index])
            {
                if (Math.Abs(earlier.Start - run.Start) > reach || !Repeats(page, earlier, run))
                {
                    continue;
                }

                Remove(page.CharactersOf(run));
                hasRemoved = true;
                break;
            }
        }

        if (hasRemoved)
        {
            page.Sweep();
        }
    }

    /// <summary>Marks what is printed twice on one baseline, however the two printings are cut into runs.</summary>
    /// <param name="page">The page.</param>
    /// <param name="runs">Runs that are level with each other, from left to right.</param>
    /// <returns>Whether there is anything to sweep.</returns>
    public static bool MarkRepeatedCharacters(PageGlyphs page, ReadOnlySpan<GlyphRun> runs)
    {
        var hasRemoved = false;
        var covered = float.NegativeInfinity;
        foreach (ref readonly var run in runs)
        {
            // Less overlap than this is kerning.
            var limit = covered - Math.Min(BoldOffset * run.Em, page.Characters[run.First].Width / 3);
            if (run.Start < limit)
            {
                var earlier = page.Characters[Math.Max(runs[0].First, run.First - CharacterReach)..run.First];
                var repeated = RepeatedStart(earlier, page.CharactersOf(run), limit, run.Em);
                Remove(repeated);
                hasRemoved |= !repeated.IsEmpty;
            }

            if (run.End > covered)
            {
                covered = run.End;
            }
        }

        return hasRemoved;
    }

    private static bool Repeats(PageGlyphs page, in GlyphRun earlier, in GlyphRun run)
    {
        if (earlier.Count != run.Count || earlier.Turns != run.Turns)
        {
            return false;
        }

        var width = run.End - run.Start;
        var mostRise = Math.Clamp(width / run.Size / 8, 0.125f, ShadowOffset) * run.Size;
        var isNear =
            Math.Abs(earlier.Start - run.Start) <= ShadowOffset * width
            && Math.Abs(earlier.Baseline - run.Baseline) <= mostRise;
        if (!isNear || Math.Abs(earlier.Size - run.Size) > run.Size / 20)
        {
            return false;
        }

        var first = page.CharactersOf(earlier);
        var second = page.CharactersOf(run);
        for (var at = 0; at < first.Length; at++)
        {
            if (first[at].Value != second[at].Value)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// The characters with which a run begins, up to <paramref name="limit"/>, if each lies on its like. If only some
    /// do, two different texts overlap, and both are kept whole.
    /// </summary>
    private static Span<PlacedCharacter> RepeatedStart(
        ReadOnlySpan<PlacedCharacter> earlier,
        Span<PlacedCharacter> run,
        float limit,
        float em
    )
    {
        var count = 0;
        var twin = 0;
        for (; count < run.Length; count++, twin++)
        {
            while (twin < earlier.Length && !LiesOn(run[count], earlier[twin], em))
            {
                twin++;
            }

            if (twin >= earlier.Length)
            {
                break;
            }
        }

        return count == run.Length || run[count].Start >= limit ? run[..count] : [];
    }

    private static bool LiesOn(in PlacedCharacter character, in PlacedCharacter other, float em) =>
        character.Value == other.Value
        && !other.Is(CharacterTraits.Removed)
        && Math.Abs(character.Start - other.Start) < BoldOffset * em;

    private static void Remove(Span<PlacedCharacter> characters)
    {
        foreach (ref var character in characters)
        {
            character.Traits |= CharacterTraits.Removed;
        }
    }
}
