namespace IngestProxy.Extraction.Structure.Building;

/// <summary>Finds the tables and the lines of text among the rows of a sheet.</summary>
internal sealed class SheetTables
{
    // More rows of one cell than this at the top of a table are its data, and no titles.
    private const int MostTitles = 8;

    // Rows of one cell are a column of values if there are this many, and all are shorter than a sentence.
    private const int ShortestColumn = 3,
        LongestValue = 60;

    // The labels that may stand between two groups of one table's rows.
    private const int MostGroupLabels = 2;

    private readonly List<Block> _blocks = [];
    private readonly BlockFile? _file;
    private List<BlockLine> _table = [];
    private (int First, int Last) _columns;

    private SheetTables(BlockFile? file) => _file = file;

    public static List<Block> Find(List<BlockLine> rows, SheetRows places, BlockFile? file)
    {
        var tables = new SheetTables(file);

        // A band is a run of rows between empty ones. Those with one cell in each row wait for the next other band.
        List<List<BlockLine>> waiting = [];
        for (int start = 0, end = 1; end <= rows.Count; end++)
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
            && waiting.Sum(labels => labels.Count) <= MostGroupLabels;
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
                lines.Count >= ShortestColumn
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
        if (titles is > 0 and <= MostTitles)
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
