using IngestProxy.Extraction.Formats.Pdf.Layout.Model;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Tables;

/// <summary>Places of a grid that have no line between them, and their text.</summary>
internal sealed class GridCell(int row, int lastRow, int column, int lastColumn)
{
    // In ems: a gap that no justified line has.
    private const float WideGap = 2.5f;

    public int Row => row;

    public int LastRow => lastRow;

    public int Column => column;

    public int LastColumn => lastColumn;

    /// <summary>Its text from the top; null if it has none.</summary>
    public List<Phrase>? Phrases { get; set; }

    /// <summary>How many of its phrases stand beside another, as if they were of two cells.</summary>
    public int CountParted()
    {
        var count = 0;
        for (var index = 1; index < Phrases?.Count; index++)
        {
            var before = Phrases[index - 1];
            var phrase = Phrases[index];
            if (!phrase.IsLevelWith(before) || phrase.Kind is not LineKind.Level)
            {
                continue;
            }

            if (phrase.Left - before.Right > WideGap * phrase.Size || Wording.IsNumber(phrase.Text))
            {
                count++;
            }
        }

        return count;
    }

    /// <summary>Whether it has text under each of several columns whose lines are drawn in other rows.</summary>
    public bool IsSplitByBorders(Grid grid)
    {
        if (column == lastColumn || CountParted() is not (> 0 and var parted))
        {
            return false;
        }

        var shared = 0;
        for (var index = 1; index < Phrases!.Count; index++)
        {
            var before = Phrases[index - 1];
            var phrase = Phrases[index];
            if (phrase.IsLevelWith(before) && grid.StartColumnOf(before) == grid.StartColumnOf(phrase))
            {
                shared++;
            }
        }

        return shared * 4 < parted;
    }
}
