namespace IngestProxy.Extraction.Formats.Pdf.Lines;

/// <summary>
/// Finds columns of East Asian text that are set one upright glyph at a time, and makes them run down.
/// </summary>
internal static class VerticalWriting
{
    /// <summary>How much of an ideograph's em lies above its baseline (ISO 32000-1, 9.7.4.3).</summary>
    public const float Ascent = 0.88f;

    // In ems. Punctuation is moved to the top right of its place in a column.
    private const float MostSideways = 0.7f,
        LeastStep = 0.3f,
        MostStep = 1.7f;

    public static void TurnColumns(PageGlyphs page)
    {
        var runs = page.Runs;
        var characters = page.Characters;
        for (var first = 0; first < runs.Length; first++)
        {
            if (!IsLoneGlyph(runs[first], characters))
            {
                continue;
            }

            var end = first + 1;
            while (end < runs.Length && IsLoneGlyph(runs[end], characters) && IsBelow(runs[end], runs[end - 1]))
            {
                end++;
            }

            if (end - first == 1)
            {
                continue;
            }

            // In text that runs across, the last glyph of a line may stand over the first of the next.
            var goesOnAcross = end < runs.Length && runs[end].IsLevelWith(runs[end - 1]);
            if (end - first == 2 && goesOnAcross)
            {
                continue;
            }

            var left = runs[first].Start;
            foreach (ref var run in runs[first..end])
            {
                Turn(ref run, ref characters[run.First], left);
            }

            first = end - 1;
        }
    }

    private static bool IsLoneGlyph(in GlyphRun run, ReadOnlySpan<PlacedCharacter> characters) =>
        run.Count == 1 && Characters.IsSetVertically(characters[run.First].Value);

    private static bool IsBelow(in GlyphRun run, in GlyphRun above) =>
        run.Turns == above.Turns
        && Math.Abs(run.Start - above.Start) < MostSideways * run.Em
        && (above.Baseline - run.Baseline) / run.Size is > LeastStep and < MostStep;

    private static void Turn(ref GlyphRun run, ref PlacedCharacter character, float left)
    {
        run.Start = character.Start = -run.Baseline - (Ascent * run.Size);
        run.End = character.End = run.Start + run.Size;
        (run.Baseline, run.Turns, run.Size, run.Em) = (left, (byte)((run.Turns + 3) & 3), run.Em, run.Size);
    }
}
