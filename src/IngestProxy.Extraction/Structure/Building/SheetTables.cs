namespace IngestProxy.Extraction.Structure.Building;

/// <summary>Finds the tables and the lines of text among the rows of a sheet.</summary>
internal sealed class SheetTables
{
    // Rows of one cell at the top of a table are titles, unless there are more than this many.
    private const int MaxTitles = 8;

    // Rows of one cell are a column of values if there are this many, and all are shorter than a sentence.
    private const int MinRowsOfColumn = 3;
    private const int LongestValue = 60;

    // So many labels may stand between two groups of one table's rows.
    private const int MaxGroupLabels = 2;

    private readonly List<Block> _blocks = [];
    private readonly BlockFile? _file;
    private List<BlockLine> _table = [];
    private (int First, int Last) _columns;

    private SheetTables(BlockFile? file) => _file = file;

    public static List<Block> Find(List<BlockLine> rows, SheetRows places, BlockFile? file)
    {
        var tables = new SheetTables(file);

        // A band is a run of rows between empty ones. A band with one cell in each row waits for the next wider band,
        // which decides whether it is text or labels within a table.
        List<List<BlockLine>> waiting = [];
        var start = 0;
        for (var end = 1; end <= rows.Count; end++)
        {
            if (end < rows.Count && !places.FollowsGap(end))
            {
                continue;
            }

            var band = rows[start..end];
            start = end;
            if (band.TrueForAll(RowCells.HasOneCell))
            {
                waiting.Add(band);
            }
            else
            {
                tables.AddBand(waiting, band);
            }
        }

        tables.EndTable(waiting);
        return tables._blocks;
    }

    private static (int First, int Last) ColumnsOf(List<BlockLine> rows) =>
        (rows.Min(RowCells.FirstColumn), rows.Max(RowCells.LastColumn));

    private void AddBand(List<List<BlockLine>> waiting, List<BlockLine> band)
    {
        var columns = ColumnsOf(band);
        var fitsTable =
            _table.Count > 0
            && columns.First >= _columns.First
            && columns.Last <= _columns.Last
            && waiting.Sum(labels => labels.Count) <= MaxGroupLabels;
        var lacksHeader = band.Count == 1 || RowCells.HasValue(band.First(row => !RowCells.HasOneCell(row)));
        if (fitsTable && (lacksHeader || _table.Count == 1))
        {
            waiting.ForEach(_table.AddRange);
            _table.AddRange(band);
        }
        else
        {
            EndTable(waiting);
            _table = band;
            _columns = columns;
        }

        waiting.Clear();
    }

    private void EndTable(List<List<BlockLine>> linesAfter)
    {
        if (_table.Count > 0)
        {
            TablesSideBySide.Split(_table).ForEach(AddWithTitles);
        }

        foreach (var lines in linesAfter)
        {
            var (first, last) = ColumnsOf(lines);
            var isColumn =
                lines.Count >= MinRowsOfColumn
                && first == last
                && lines.TrueForAll(line => line.Text.Length - first <= LongestValue);
            if (isColumn)
            {
                AddTable(lines);
            }
            else
            {
                lines.ForEach(AddParagraph);
            }
        }
    }

    private void AddWithTitles(List<BlockLine> rows)
    {
        var titles = rows.FindIndex(row => !RowCells.HasOneCell(row));
        if (titles is > 0 and <= MaxTitles)
        {
            // The header of a column of labels and a column of values often has only its second cell.
            var (first, last) = ColumnsOf(rows[titles..]);
            if (last == first + 1 && RowCells.FirstColumn(rows[titles - 1]) == last)
            {
                titles--;
            }

            rows[..titles].ForEach(AddParagraph);
            rows.RemoveRange(0, titles);
        }

        AddTable(rows);
    }

    private void AddTable(List<BlockLine> rows)
    {
        var (first, last) = ColumnsOf(rows);
        _blocks.Add(new Block(BlockKind.Table, rows, _file) { Columns = EmptyColumns.Remove(rows, first, last + 1) });
    }

    private void AddParagraph(BlockLine row) =>
        _blocks.Add(new Block(BlockKind.Paragraph, [row.Slice(RowCells.FirstColumn(row), row.Text.Length)], _file));
}
