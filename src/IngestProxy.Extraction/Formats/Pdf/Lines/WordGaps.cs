namespace IngestProxy.Extraction.Formats.Pdf.Lines;

/// <summary>Decides where the words of a line end.</summary>
internal static class WordGaps
{
    /// <summary>In ems: glyphs that are nearer than this touch, but for kerning and rounding.</summary>
    public const float Touching = 0.04f;

    // In ems: wider than kerning, and narrower than a space in a tight line.
    private const float LeastSpace = 0.12f;

    // In ems: a justified line of Chinese or Japanese has smaller gaps between all its characters.
    private const float LeastUnspacedSpace = 0.35f;

    // In ems: how far a glyph must go back behind the start of the one before it to begin other text.
    private const float LeastStepBack = 0.25f;

    /// <summary>Marks each character that begins a word, with <c>AfterGap</c> or <c>AfterSpace</c>.</summary>
    public static void Mark(PageGlyphs page, ReadOnlySpan<GlyphRun> runs, float lineEm)
    {
        var line = page.CharactersOf(runs);
        var spacing = default(SpacingWatch);
        var at = 1;
        for (var index = 0; index < runs.Length; index++)
        {
            ref readonly var run = ref runs[index];
            if (index > 0)
            {
                ref readonly var before = ref runs[index - 1];
                if (AreSeparate(before, run) || NoteMarks.AreSeparate(line, at, before, run))
                {
                    line[at].Traits |= CharacterTraits.AfterSpace;
                }

                var widerEm = before.Em > run.Em ? before.Em : run.Em;
                if (Math.Abs(run.Start - before.End) > Touching * widerEm)
                {
                    MarkGap(line, at, widerEm, ref spacing);
                }

                at++;
            }

            var touching = Touching * run.Em;
            for (var end = at + run.Count - 1; at < end; at++)
            {
                if (Math.Abs(line[at].Start - line[at - 1].End) > touching)
                {
                    MarkGap(line, at, run.Em, ref spacing);
                }
            }
        }

        if (spacing.MayBeSpacedOut)
        {
            LetterSpacing.CloseGaps(line, lineEm);
        }
    }

    private static bool AreSeparate(in GlyphRun before, in GlyphRun run)
    {
        if (before.EndsInSpace)
        {
            return true;
        }

        var gap = run.Start - before.End;

        // Some writers draw spaces that take no room, in the middle of words.
        if (before.IsBeforeBlank && Math.Abs(gap) > Touching * run.Em)
        {
            return true;
        }

        // One stands over the other, as the parts of a fraction do.
        return gap < -LeastStepBack * run.Em && !run.IsLevelWith(before);
    }

    private static void MarkGap(Span<PlacedCharacter> line, int at, float em, ref SpacingWatch spacing)
    {
        ref var character = ref line[at];
        ref readonly var before = ref line[at - 1];
        var gap = character.Start - before.End;
        if (gap < 0)
        {
            if (character.Start < before.Start - (LeastStepBack * em))
            {
                character.Traits |= CharacterTraits.AfterSpace;
            }

            return;
        }

        var isUnspaced = Characters.IsUnspaced(character.Value) && Characters.IsUnspaced(before.Value);
        if (gap > (isUnspaced ? LeastUnspacedSpace : LeastSpace) * em)
        {
            character.Traits |= CharacterTraits.AfterGap;
        }

        spacing.NoteGapBefore(at, character.Value);
    }

    /// <summary>Watches for gaps around several letters in a row, so that other lines need no second look.</summary>
    private struct SpacingWatch
    {
        private int _lastGap,
            _loneLetters;

        public bool MayBeSpacedOut { get; private set; }

        public void NoteGapBefore(int at, char character)
        {
            _loneLetters = at - _lastGap == 1 && char.IsLetterOrDigit(character) ? _loneLetters + 1 : 0;
            _lastGap = at;
            if (_loneLetters == 2)
            {
                MayBeSpacedOut = true;
            }
        }
    }
}
