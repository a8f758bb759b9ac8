namespace IngestProxy.Extraction.Structure.Building;

/// <summary>Removes a table's empty columns that only say where on its sheet the table lies.</summary>
internal static class EmptyColumns
{
    // In a wider table, as where one stray cell lies far to the right, no empty column is kept.
    private const int WidestWithEmptyColumns = 64;

    /// <param name="rows">The table's rows, which are changed in place.</param>
    /// <param name="firstColumn">The first column in which any row has a cell, with text or without.</param>
    /// <param name="columns">How many columns the table has.</param>
    /// <returns>How many columns are left.</returns>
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
        var places = new int[columns];
        for (var column = 0; column < columns; column++)
        {
            places[column] = isFilled[column] ? count++ : RowCells.Dropped;
        }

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
