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
        if (columns - firstColumn <= WidestWithEmptyColumns)
        {
            for (var index = 0; firstColumn > 0 && index < rows.Count; index++)
            {
                rows[index] = rows[index].Slice(firstColumn, rows[index].Text.Length);
            }

            return columns - firstColumn;
        }

        var isFilled = new bool[columns];
        rows.ForEach(row => MarkFilled(row.Text, isFilled));
        var count = 0;
        var places = Array.ConvertAll(isFilled, isKept => isKept ? count++ : RowCells.Dropped);
        if (count == columns)
        {
            return count;
        }

        for (var index = 0; index < rows.Count; index++)
        {
            rows[index] = RowCells.Move(rows[index], places);
        }

        return count;
    }

    private static void MarkFilled(string row, bool[] isFilled)
    {
        var column = 0;
        foreach (var character in row)
        {
            if (character == '\t')
            {
                column++;
            }
            else
            {
                isFilled[column] = true;
            }
        }
    }
}
