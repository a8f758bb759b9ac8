namespace IngestProxy.Extraction.Structure.Building;

/// <summary>
/// Finds the columns of a table whose rows say only where each of their cells starts, as in doc and RTF.
/// </summary>
internal sealed class CellEdges
{
    // Word's limit on the cells of a row.
    private const int MaxCells = 64;

    // Edges that are less than two millimetres apart were meant to be one. The unit is a twentieth of a point.
    private const int Tolerance = 115;

    private readonly Dictionary<int, int[]> _byRow = [];
    private readonly List<int> _openRow = [];
    private int[] _lastRow = [];

    public void Add(int left)
    {
        if (_openRow.Count < MaxCells)
        {
            _openRow.Add(left);
        }
    }

    /// <param name="index">The row's index among the rows that are kept; null if the row is not kept.</param>
    public void EndRow(int? index)
    {
        if (!_openRow.SequenceEqual(_lastRow))
        {
            _lastRow = [.. _openRow];
        }

        if (index is { } row && _lastRow.Length > 0)
        {
            _byRow[row] = _lastRow;
        }

        _openRow.Clear();
    }

    /// <summary>Moves the cells after one that is wider than a column to the columns in which they start.</summary>
    /// <returns>How many columns the rows now need, or 0 if no row has changed.</returns>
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
            var places = PlacesInGrid(grid, lefts, cells: RowCells.LastColumn(rows[index]) + 1);
            rows[index] = RowCells.Move(rows[index], places);
            columns = Math.Max(columns, places[^1] + 1);
        }

        return columns;
    }

    // Each cell goes to the column in which its left edge lies, but always to the right of the cell before it.
    private static int[] PlacesInGrid(List<long> grid, int[] lefts, int cells)
    {
        var places = new int[cells];
        var nextFree = 0;
        for (var cell = 0; cell < cells; cell++)
        {
            var found = cell < lefts.Length ? grid.BinarySearch(lefts[cell]) : nextFree;
            var column = found >= 0 ? found : ~found - 1;
            places[cell] = Math.Max(nextFree, column);
            nextFree = places[cell] + 1;
        }

        return places;
    }
}
