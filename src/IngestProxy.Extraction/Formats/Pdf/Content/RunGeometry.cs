namespace IngestProxy.Extraction.Formats.Pdf.Content;

/// <summary>
/// How two runs stand to each other. The thresholds are PDFium's, so that both readers find the same words. But where it measures the
/// outline of each glyph, this goes by the usual shape of the character.
/// </summary>
internal static class RunGeometry
{
    // In points: flatter ink, such as a dash, does not show which line it is on.
    private const float FlatInk = 4.5f;

    public static bool StartsLine(TextRuns runs, in TextRun before, in TextRun run, float x, float y)
    {
        var (turns, rise) = (before.QuarterTurns, y * before.Matrix.ScaleY * Math.Sign(before.Font.Em));
        if (turns != run.QuarterTurns) return true;
        if (Math.Abs(rise) < 0.01) return false;
        if (Math.Abs(rise) > Math.Max(before.Height, run.Height)) return true;

        var (beforeBottom, beforeTop) = InkOf(runs.TextOf(before), before.Height);
        var (bottom, top) = InkOf(runs.TextOf(run), run.Height);
        var inkMeets = rise + bottom < beforeTop && rise + top > beforeBottom;
        if (!inkMeets && beforeTop - beforeBottom > FlatInk && top - bottom > FlatInk) return true;
        if (turns % 2 == 1) return !inkMeets;

        var (lastWidth, firstWidth) = (before.LastWidth * before.Size / 1000, run.FirstWidth * run.Size / 1000);
        var slack = (lastWidth >= firstWidth ? lastWidth : firstWidth / before.Matrix.MeanScale) / 4;
        if ((y <= 2 * slack && y >= -3 * slack) || (Math.Abs(y) < 1 && Math.Abs(y) <= Math.Abs(x))) return false;

        // A superscript or a subscript: the baseline of one runs through the ink of the other.
        return before.GlyphCount == 1 || !((rise >= beforeBottom && rise <= beforeTop) || (-rise >= bottom && -rise <= top));
    }

    public static bool LeavesSpace(in TextRun before, in TextRun run, float x)
    {
        var widest = Math.Max(before.LastWidth, run.FirstWidth);
        var size = before.LastWidth >= run.FirstWidth ? before.Size : run.Size * run.Matrix.MeanScale / before.Matrix.MeanScale;
        var least = size * widest / widest switch { < 400 => 2, < 700 => 4, < 800 => 5, _ => 6 };
        return Math.Abs((1000 * x) - (before.LastOffset * before.Size)) > least + (before.LastWidth * before.Size);
    }

    /// <summary>Whether a run is an earlier one drawn again, nearly in the same place, for bold or for a shadow.</summary>
    public static bool Repeats(TextRuns runs, in TextRun earlier, in TextRun run)
    {
        if (earlier.Size != run.Size || !runs.TextOf(earlier).SequenceEqual(runs.TextOf(run))) return false;
        if (Math.Abs(run.Matrix.E - earlier.Matrix.E) > 0.9 * run.LastWidth * run.Size / 1000 && run.LastWidth > 0) return false;

        var (x, y) = earlier.Locate(run);
        var (bottom, top) = InkOf(runs.TextOf(run), run.Height);
        var (along, across) = (Math.Abs(x) * earlier.Matrix.ScaleX, Math.Abs(y) * earlier.Matrix.ScaleY);
        var width = (run.LastOffset + run.LastWidth) * run.Size / 1000 * run.Matrix.ScaleX;
        return along <= 0.4 * width && across < top - bottom
            && Math.Abs(run.Matrix.F - earlier.Matrix.F) <= Math.Max(Math.Max(width - along, top - bottom), run.Size) / 8;
    }

    /// <summary>Whether a run begins by printing over the last few glyphs of one that comes before it.</summary>
    public static bool Overprints(TextRuns runs, in TextRun earlier, in TextRun run)
    {
        var (x, y) = earlier.Locate(run);
        var (shift, near) = (x * 1000 / earlier.Size, TextRuns.OverprintDistance);
        if (earlier.Font != run.Font || Math.Abs(y) * 1000 / earlier.Size >= near) return false;
        var earlierText = runs.TextOf(earlier);
        var text = runs.TextOf(run);
        for (var old = Math.Max(0, earlier.Length - TextRuns.OverprintReach); old < earlier.Length; old++)
        {
            for (var at = 0; at < Math.Min(run.Length, TextRuns.OverprintReach); at++)
            {
                if (text[at] == earlierText[old] && text[at] != ' '
                    && Math.Abs(shift + runs.OffsetsOf(run)[at] - runs.OffsetsOf(earlier)[old]) < near)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>How far the ink of a text reaches below and above its baseline.</summary>
    private static (float Bottom, float Top) InkOf(ReadOnlySpan<char> text, float height)
    {
        var (bottom, top) = (text.IsEmpty ? 0f : 1f, 0f);
        foreach (var character in text)
        {
            var (low, high) = character switch
            {
                ' ' => (0, 0),
                'a' or 'c' or 'e' or 'm' or 'n' or 'o' or 'r' or 's' or 'u' or 'v' or 'w' or 'x' or 'z' or ':' => (-0.01f, 0.46f),
                'g' or 'p' or 'q' or 'y' or ';' => (-0.21f, 0.46f),
                'j' or 'Q' or '(' or ')' or '[' or ']' or '{' or '}' or '|' or '/' => (-0.21f, 0.72f),
                '.' => (0, 0.11f),
                ',' => (-0.17f, 0.11f),
                '_' => (-0.13f, -0.07f),
                '-' or '–' or '—' or '−' or '·' => (0.21f, 0.28f),
                '=' or '•' or '∗' or '~' => (0.12f, 0.42f),
                '\'' or '"' or '‘' or '’' or '“' or '”' or '*' or '^' or '`' or '´' or '¨' or '¯' or 'ˆ' or '˜' => (0.45f, 0.7f),
                >= '\u2E80' => (-0.08f, 0.82f),
                _ => (-0.005f, 0.69f),
            };
            (bottom, top) = (Math.Min(bottom, low), Math.Max(top, high));
        }

        return (bottom * height, top * height);
    }
}
