namespace IngestProxy.Extraction.Formats.Pdf.Lines;

/// <summary>Joins each accent that is a glyph of its own, as TeX draws them, with the letter under it.</summary>
internal static class Accents
{
    // How many characters before or after an accent its letter may be drawn. Some writers draw a line's accents last.
    private const int NearReach = 3,
        FarReach = 200;

    // In ems: how far an accent may be raised over a capital or another accent, or lowered.
    private const float HighestRise = 0.6f,
        LowestRise = -0.35f;

    public static void Attach(PageGlyphs page)
    {
        if (page.Traits.HasFlag(CharacterTraits.Accent))
        {
            AttachAccents(page);
        }

        AttachLoweredStops(page);
    }

    // TeX has no accent for a dot or a comma below. It draws the letter, and then lowers a full stop or a comma under
    // it.
    private static void AttachLoweredStops(PageGlyphs page)
    {
        var runs = page.Runs;
        var characters = page.Characters;
        var hasAttached = false;
        for (var index = 1; index < runs.Length; index++)
        {
            ref readonly var run = ref runs[index];
            if (run.Count != 1 || characters[run.First].Value is not ('.' or ','))
            {
                continue;
            }

            ref var stop = ref characters[run.First];
            ref var letter = ref characters[run.First - 1];
            var isLowered = runs[index - 1].Baseline - run.Baseline > run.Size / 10;
            if (!isLowered || !Carries(letter, runs[index - 1], (stop.Start + stop.End) / 2, run))
            {
                continue;
            }

            if (!TryAttach(ref letter, stop.Value == '.' ? '\u0323' : '\u0326'))
            {
                continue;
            }

            stop.Traits |= CharacterTraits.Removed;
            hasAttached = true;
        }

        if (hasAttached)
        {
            page.Sweep();
        }
    }

    private static void AttachAccents(PageGlyphs page)
    {
        var runs = page.Runs;
        var characters = page.Characters;
        var hasAttached = false;
        for (var run = 0; run < runs.Length; run++)
        {
            for (var (at, end) = (runs[run].First, runs[run].First + runs[run].Count); at < end; at++)
            {
                if (!characters[at].Is(CharacterTraits.Accent))
                {
                    continue;
                }

                var letter = FindLetter(runs, characters, run, at);
                if (letter >= 0 && TryAttach(ref characters[letter], Diacritics.MarkOf(characters[at].Value)))
                {
                    characters[at].Traits |= CharacterTraits.Removed;
                    hasAttached = true;
                }
            }
        }

        if (hasAttached)
        {
            page.Sweep();
        }
    }

    /// <returns>The index of the nearest character in the content that is a letter under the accent, or -1.</returns>
    private static int FindLetter(
        ReadOnlySpan<GlyphRun> runs,
        ReadOnlySpan<PlacedCharacter> characters,
        int run,
        int at
    )
    {
        var accent = characters[at];
        var own = runs[run];
        if (accent.Is(CharacterTraits.SharesGlyph))
        {
            var isOnLetter = Diacritics.IsCombining(accent.Value) && char.IsLetter(characters[at - 1].Value);
            return isOnLetter && !accent.Is(CharacterTraits.AfterSpace) ? at - 1 : -1;
        }

        // A combining mark has no width, and its ink lies before its origin.
        var hasNoWidth = accent.Width < own.Em / 20;
        var middle = hasNoWidth ? accent.Start - (own.Em / 10) : (accent.Start + accent.End) / 2;
        var standsAlone = own.Count == 1 || characters[at == own.First ? at + 1 : at - 1].Is(CharacterTraits.Accent);
        var before = run;
        var after = run;
        for (var distance = 1; distance <= (standsAlone ? FarReach : NearReach); distance++)
        {
            if (at - distance >= 0)
            {
                if (at - distance < runs[before].First)
                {
                    before--;
                }

                if (Carries(characters[at - distance], runs[before], middle, own))
                {
                    return at - distance;
                }
            }

            if (at + distance < characters.Length)
            {
                if (at + distance == runs[after].First + runs[after].Count)
                {
                    after++;
                }

                if (Carries(characters[at + distance], runs[after], middle, own))
                {
                    return at + distance;
                }
            }
        }

        return -1;
    }

    private static bool Carries(
        in PlacedCharacter letter,
        in GlyphRun run,
        float accentMiddle,
        in GlyphRun accentRun
    ) =>
        letter.Start < accentMiddle
        && accentMiddle < letter.End
        && run.Turns == accentRun.Turns
        && (accentRun.Baseline - run.Baseline) / run.Size is > LowestRise and < HighestRise
        && char.IsLetter(letter.Value)
        && !letter.Is(CharacterTraits.Accent);

    private static bool TryAttach(ref PlacedCharacter letter, char mark)
    {
        // An i or a j gives up its dot for an accent.
        var plain = letter.Value switch
        {
            'ı' => 'i',
            'ȷ' => 'j',
            var other => other,
        };
        var composed = Diacritics.Compose(plain, mark);
        if (composed != '\0')
        {
            // The mark that did not fit the bare letter may fit this one.
            var withBoth = letter.Mark == '\0' ? '\0' : Diacritics.Compose(composed, letter.Mark);
            letter.Value = withBoth == '\0' ? composed : withBoth;
            if (withBoth != '\0')
            {
                letter.Mark = '\0';
            }

            return true;
        }

        if (letter.Mark != '\0')
        {
            return false;
        }

        letter.Value = plain;
        letter.Mark = mark;
        return true;
    }
}
