namespace IngestProxy.Extraction.Structure.Building;

/// <summary>Takes the columns out of a table that only say where on its sheet it lies.</summary>
internal static class EmptyColumns
{
    // In a wider table, as where one stray cell lies far to the right, no empty column is kept.
    private const int WidestWithEmptyColumns = 64;

    /// <param name="rows">They are changed in place.</param>
    /// <param name="firstColumn">The first in which any row has a cell, with text or without.</param>
    /// <param name="columns">How many the table has.</param>
    /// <returns>How many are left.</returns>
    public static int Remove(List<BlockLine> rows, int firstColumn, int columns)
    {
        var isKept = new bool[columns];
        if (columns - firstColumn <= WidestWithEmptyColumns) isKept.AsSpan(firstColumn).Fill(true);
        else rows.ForEach(row => MarkFilled(row.Text, isKept));

        var count = isKept.AsSpan().Count(true);
        if (count == columns) return count;
        for (var index = 0; index < rows.Count; index++) rows[index] = Narrow(rows[index], isKept);
        return count;
    }

    private static void MarkFilled(string row, bool[] isFilled)
    {
        var column = 0;
        foreach (var character in row)
        {
            if (character == '\t') column++;
            else isFilled[column] = true;
        }
    }

    // A column that is dropped is empty, so only the tab after it goes.
    private static BlockLine Narrow(BlockLine row, bool[] isKept)
    {
        var (text, newOffsets) = (new char[row.Text.Length], new int[row.Text.Length + 1]);
        var (length, column) = (0, 0);
        foreach (var (offset, character) in row.Text.Index())
        {
            if (character != '\t' || isKept[column++]) text[length++] = character;
            newOffsets[offset + 1] = length;
        }

        return row with
        {
            Text = new string(text, 0, length),
            Links = Array.ConvertAll(row.Links, link => new Link(newOffsets[link.Start], newOffsets[link.End], link.Address)),
            PageBreaks = Array.ConvertAll(row.PageBreaks, at => at with { Offset = newOffsets[at.Offset] }),
        };
    }
}
