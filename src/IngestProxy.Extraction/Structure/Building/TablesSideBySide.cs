namespace IngestProxy.Extraction.Structure.Building;

/// <summary>
/// Separates tables that share the rows of a sheet. An empty column is as often a spacer within one table, and a cut
/// there would separate values from their labels. So the columns after it count as a table only if they have labels of
/// their own, and a height or a header of their own.
/// </summary>
internal static class TablesSideBySide
{
    // Only small tables are arranged side by side. The limits also bound the work.
    private const int MaxRows = 1_000;
    private const int MaxColumns = 256;

    public static List<List<BlockLine>> Split(List<BlockLine> rows)
    {
        if (rows.Count > MaxRows)
        {
            return [rows];
        }

        var last = rows.Max(RowCells.LastColumn);
        if (last >= MaxColumns)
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

        var ends = starts.Skip(1).Append(last + 1);
        return [.. starts.Zip(ends, (start, end) => Cut(rows, start, end, last + 1))];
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

                if (column.Cells == 0)
                {
                    column.Top = index;
                    column.Head = cell.ToString();
                }

                column.Cells++;
                column.Bottom = index;
                column.HasValue = column.HasValue || RowCells.IsValue(cell);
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
