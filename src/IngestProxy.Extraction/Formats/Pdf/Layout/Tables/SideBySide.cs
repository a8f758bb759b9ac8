using IngestProxy.Extraction.Formats.Pdf.Layout.Model;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Tables;

/// <summary>Tells two tables that stand side by side from one. The content draws all of one before the other.</summary>
internal static class SideBySide
{
    /// <returns>The phrases of the left part and of the right; null if the rows are of one table.</returns>
    public static (List<Phrase> Left, List<Phrase> Right)? Split(List<Row> rows)
    {
        // Each part has two columns at least.
        if (!rows.Exists(static row => row.Count >= 4 && row.First.Line != row.Last.Line))
        {
            return null;
        }

        var phrases = rows.SelectMany(row => row.Phrases).OrderBy(phrase => phrase.First).ToList();
        var leftOfRest = new float[phrases.Count + 1];
        leftOfRest[^1] = float.PositiveInfinity;
        for (var index = phrases.Count - 1; index >= 0; index--)
        {
            leftOfRest[index] = Math.Min(leftOfRest[index + 1], phrases[index].Left);
        }

        var right = float.NegativeInfinity;
        for (var count = 1; count < phrases.Count; count++)
        {
            right = Math.Max(right, phrases[count - 1].Right);
            if (right >= leftOfRest[count] || phrases[count].Line == phrases[count - 1].Line)
            {
                continue;
            }

            var parts = (Left: phrases[..count], Right: phrases[count..]);
            return IsDrawnByRows(parts.Left) && IsDrawnByRows(parts.Right) ? parts : null;
        }

        return null;
    }

    private static bool IsDrawnByRows(List<Phrase> phrases)
    {
        var lines = phrases.CountBy(phrase => phrase.Line).ToList();
        return lines.Count(line => line.Value > 1) * 2 > lines.Count;
    }
}
