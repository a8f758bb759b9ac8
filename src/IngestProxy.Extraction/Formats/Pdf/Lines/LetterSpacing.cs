namespace IngestProxy.Extraction.Formats.Pdf.Lines;

/// <summary>
/// Keeps a word whole whose letters are spaced out, as in a heading. Among such letters, only a gap that is clearly
/// wider than the usual one is a space. A space that the file has as a character always stays.
/// </summary>
internal static class LetterSpacing
{
    // The usual gap is taken from this many.
    private const int MostSamples = 128;

    // In ems: what a space adds to the usual gap at least.
    private const float LeastSpace = 0.13f;

    // In ems: no line has spaces as narrow as the first, and few as narrow as the second.
    private const float NarrowerThanAnySpace = 0.16f,
        NarrowerThanMostSpaces = 0.21f;

    public static void CloseGaps(Span<PlacedCharacter> line, float em)
    {
        var stretch = default(Stretch);
        for (int at = 0, end; at < line.Length; at = end)
        {
            // A piece is a sequence of glyphs that touch.
            var lettersAndDigits = 0;
            for (end = at; end < line.Length && (end == at || GapBefore(line, end, em) <= WordGaps.Touching); end++)
            {
                var isOwnGlyph = !line[end].Is(CharacterTraits.SharesGlyph);
                if (isOwnGlyph && char.IsLetterOrDigit(line[end].Value))
                {
                    lettersAndDigits++;
                }
            }

            var isSecondSymbol = lettersAndDigits == 0 && stretch.EndsInSymbol;
            if (lettersAndDigits > 1 || isSecondSymbol)
            {
                Close(line, stretch, em);
                stretch = new Stretch { Start = end, End = end };
                continue;
            }

            stretch.End = end;
            stretch.EndsInSymbol = lettersAndDigits == 0;
            stretch.Pieces++;
            if (lettersAndDigits == 0)
            {
                stretch.Symbols++;
            }
            else if (char.IsLetter(line[end - 1].Value))
            {
                stretch.Letters++;
            }
        }

        Close(line, stretch, em);
    }

    private static void Close(Span<PlacedCharacter> line, Stretch stretch, float em)
    {
        if (stretch.Pieces - stretch.Symbols < 3)
        {
            return;
        }

        var (usual, widest) = MeasureGaps(line[stretch.Start..stretch.End], em);
        var first = stretch.Start + 1;
        var end = stretch.End;
        var fitsBefore = IsUsual(line, stretch.Start, usual, em);
        var fitsAfter = IsUsual(line, stretch.End, usual, em);
        if (usual <= NarrowerThanAnySpace)
        {
            // Kerning has made two letters of the same word touch.
            first = fitsBefore ? first - 1 : first;
            end = fitsAfter ? end + 1 : end;
        }
        else if (fitsBefore || fitsAfter || !IsSpacedOut(stretch, usual, widest))
        {
            // Where the same gap parts them from a whole word, the letters are words too.
            return;
        }

        for (var at = first; at < end; at++)
        {
            if (GapBefore(line, at, em) < usual + LeastSpace)
            {
                line[at].Traits &= ~CharacterTraits.AfterGap;
            }
        }
    }

    // The wider the gaps, the more it takes to tell a word from a formula or a row of a table.
    private static bool IsSpacedOut(Stretch stretch, float usual, float widest)
    {
        if (usual < NarrowerThanMostSpaces)
        {
            return true;
        }

        if (3 * stretch.Symbols > stretch.Letters || 2 * stretch.Letters < stretch.Pieces)
        {
            return false;
        }

        var hasSeveralWords = widest >= usual + LeastSpace;
        return usual switch
        {
            <= 0.31f => stretch.Letters >= 3,
            <= 0.6f => stretch.Letters >= 4,
            <= 0.8f => stretch.Letters >= 6,
            <= 1.25f => stretch.Letters >= 10 && hasSeveralWords,
            _ => false,
        };
    }

    private static (float Usual, float Widest) MeasureGaps(ReadOnlySpan<PlacedCharacter> characters, float em)
    {
        Span<float> gaps = stackalloc float[MostSamples];
        var count = 0;
        for (var at = 1; at < characters.Length && count < gaps.Length; at++)
        {
            if (GapBefore(characters, at, em) is not <= WordGaps.Touching and var gap)
            {
                gaps[count++] = gap;
            }
        }

        gaps[..count].Sort();
        return (gaps[(count - 1) / 2], gaps[count - 1]);
    }

    private static bool IsUsual(ReadOnlySpan<PlacedCharacter> line, int at, float usual, float em) =>
        at > 0
        && at < line.Length
        && Math.Abs(GapBefore(line, at, em) - usual) < WordGaps.Touching
        && !line[at].Is(CharacterTraits.AfterSpace)
        && char.IsLetterOrDigit(line[at - 1].Value)
        && char.IsLetterOrDigit(line[at].Value);

    private static float GapBefore(ReadOnlySpan<PlacedCharacter> line, int at, float em) =>
        (line[at].Start - line[at - 1].End) / em;

    /// <summary>Pieces in a row that each have no more than one letter or digit.</summary>
    private struct Stretch
    {
        public int Start,
            End,
            Pieces;

        /// <summary>The pieces that end in their letter, and those that have neither a letter nor a digit.</summary>
        public int Letters,
            Symbols;

        public bool EndsInSymbol;
    }
}
