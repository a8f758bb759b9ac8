namespace IngestProxy.Extraction.Formats.Pdf.Layout.Model;

/// <summary>A table. A cell that spans stands at its first place.</summary>
internal sealed class TableBlock(int columns) : PageBlock
{
    /// <summary>The phrases of each cell in reading order, or null for an empty place.</summary>
    public List<List<Phrase>?[]> Rows { get; } = [];

    public int Columns => columns;

    public void Add(int row, int column, Phrase phrase)
    {
        var isFirst = Rows.Count == 0;
        (Box, Order) = isFirst ? (phrase.Box, phrase.Order) : (Box.With(phrase.Box), Math.Min(Order, phrase.Order));
        while (Rows.Count <= row)
        {
            Rows.Add(new List<Phrase>?[columns]);
        }

        (Rows[row][column] ??= new List<Phrase>(1)).Add(phrase);
    }

    public void RemoveEmptyRows() => Rows.RemoveAll(static row => FilledIn(row) == 0);

    public static int FilledIn(List<Phrase>?[] row)
    {
        var count = 0;
        foreach (var cell in row)
        {
            count += cell is null ? 0 : 1;
        }

        return count;
    }

    /// <summary>The cells of a column that have text, from the top.</summary>
    public IEnumerable<List<Phrase>> CellsOf(int column)
    {
        foreach (var row in Rows)
        {
            if (row[column] is { } cell)
            {
                yield return cell;
            }
        }
    }
}
