namespace IngestProxy.Extraction.Structure.Building;

/// <summary>
/// Parts tables that share the rows of a sheet. An empty column is as often a spacer within one table, and cutting
/// that would part values from their labels. So what follows it must have labels, and a height or a header, of its own.
/// </summary>
internal static class TablesSideBySide
{
    // People arrange small tables in this way. The limits also bound the work.
    private const int MostRows = 1_000,
        MostColumns = 256;

    public static List<List<BlockLine>> Split(List<BlockLine> rows)
    {
        if (rows.Count > MostRows || rows.Max(RowCells.LastColumn) is not (< MostColumns and var last))
        {
            return [rows];
        }

        var columns = Measure(rows, last + 1);
        List<int> starts = [0];
        for (var at = 1; at < last; at++)
        {
            var followsEmptyColumn = columns[at - 1].Cells == 0 && columns[at].Cells > 0;
            if (followsEmptyColumn && StartsTable(columns[starts[^1]..at], columns[at], columns[at + 1]))
            {
                starts.Add(at);
            }
        }

        if (starts.Count == 1)
        {
            return [rows];
        }

        return [.. starts.Zip(starts.Skip(1).Append(last + 1), (start, end) => Cut(rows, start, end, last + 1))];
    }

    private static bool StartsTable(Column[] before, Column labels, Column second)
    {
        var left = Array.FindAll(before, column => column.Cells > 0);
        var hasLabels = labels is { HasValue: false, Cells: > 1 } && labels.Cells == labels.Bottom - labels.Top + 1;
        if (left.Length < 2 || !hasLabels || second.Cells < 2)
        {
            return false;
        }

        return labels.Head == left[0].Head || labels.Bottom != left.Max(column => column.Bottom);
    }

    private static Column[] Measure(List<BlockLine> rows, int count)
    {
        var columns = new Column[count];
        foreach (var (index, row) in rows.Index())
        {
            var at = 0;
            foreach (var range in row.Text.AsSpan().Split('\t'))
            {
                ref var column = ref columns[at++];
                var cell = row.Text.AsSpan(range);
                if (cell.IsEmpty)
                {
                    continue;
                }

                if (column.Cells++ == 0)
                {
                    (column.Top, column.Head) = (index, cell.ToString());
                }

                (column.Bottom, column.HasValue) = (index, column.HasValue || RowCells.IsValue(cell));
            }
        }

        return columns;
    }

    private static List<BlockLine> Cut(List<BlockLine> rows, int start, int end, int count)
    {
        int[] places = [.. Enumerable.Range(0, count).Select(at => at >= start && at < end ? at : RowCells.Dropped)];
        return [.. rows.Select(row => RowCells.Move(row, places)).Where(row => row.Text.Length > 0)];
    }

    private record struct Column(int Cells, int Top, int Bottom, string? Head, bool HasValue);
}
