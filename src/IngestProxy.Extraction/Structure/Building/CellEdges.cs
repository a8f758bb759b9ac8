namespace IngestProxy.Extraction.Structure.Building;

/// <summary>
/// Finds the columns of a table whose rows say only where each of their cells starts, as in doc and RTF.
/// </summary>
internal sealed class CellEdges
{
    // Word's limit on the cells of a row.
    private const int MostCells = 64;

    // Edges that are less than two millimetres apart were meant to be one.
    private const int Tolerance = 115;

    private readonly Dictionary<int, int[]> _byRow = [];
    private readonly List<int> _open = [];
    private int[] _last = [];

    public void Add(int left)
    {
        if (_open.Count < MostCells)
        {
            _open.Add(left);
        }
    }

    /// <param name="index">The row's among those that are kept. Null if it is not.</param>
    public void EndRow(int? index)
    {
        if (!_open.SequenceEqual(_last))
        {
            _last = [.. _open];
        }

        if (index is { } row && _last.Length > 0)
        {
            _byRow[row] = _last;
        }

        _open.Clear();
    }

    /// <summary>Moves the cells after one that is wider than a column to the columns in which they start.</summary>
    /// <returns>How many columns the rows now need, or 0 if they are as they were.</returns>
    public int Align(List<BlockLine> rows)
    {
        var shapes = _byRow.Values.Distinct().ToList();
        if (shapes.TrueForAll(lefts => lefts.Length == shapes[0].Length))
        {
            return 0;
        }

        List<long> grid = [];
        foreach (var left in shapes.SelectMany(lefts => lefts).Order())
        {
            if (grid.Count == 0 || left - grid[^1] > Tolerance)
            {
                grid.Add(left);
            }
        }

        // The rows of a form each have widths of their own, and share no columns.
        if (grid.Count > 2 * shapes.Max(lefts => lefts.Length))
        {
            return 0;
        }

        var columns = grid.Count;
        foreach (var (index, lefts) in _byRow)
        {
            var places = new int[RowCells.LastColumn(rows[index]) + 1];
            for (var (cell, next) = (0, 0); cell < places.Length; next = places[cell++] + 1)
            {
                var found = cell < lefts.Length ? grid.BinarySearch(lefts[cell]) : next;
                places[cell] = Math.Max(next, found >= 0 ? found : ~found - 1);
            }

            rows[index] = RowCells.Move(rows[index], places);
            columns = Math.Max(columns, places[^1] + 1);
        }

        return columns;
    }
}
