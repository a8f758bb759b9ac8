using IngestProxy.Extraction.Formats.Pdf.Layout.Model;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Tables;

/// <summary>Makes a table of the text in a grid, unless the grid is a chart or only frames parts of a page.</summary>
internal sealed class RuledTable
{
    // A cell with more text is a column or a box of the page.
    private const int LongestCell = 1_500;

    private readonly LayoutPage _page;
    private readonly Grid _grid;
    private readonly List<GridCell> _filled;
    private readonly int _cellCount;

    private RuledTable(LayoutPage page, Grid grid, List<Row> rows)
    {
        var cells = new GridCells(grid);
        foreach (var row in rows)
        {
            foreach (var phrase in row.Phrases)
            {
                (cells.CellOf(phrase).Phrases ??= new List<Phrase>(1)).Add(phrase);
            }
        }

        _page = page;
        _grid = grid;
        _cellCount = cells.All.Count;
        _filled = cells.All.FindAll(static cell => cell.Phrases is not null);
    }

    /// <param name="page">The page.</param>
    /// <param name="grid">One of its grids.</param>
    /// <param name="free">The phrases that nothing has taken. Those of the table are marked.</param>
    public static TableBlock? Find(LayoutPage page, Grid grid, List<Phrase> free)
    {
        var inside = free.FindAll(phrase => !phrase.IsTaken && grid.Box.HoldsMiddleOf(phrase.Box));
        if (inside.Count < 2 || Charts.Covers(page, grid.Box))
        {
            return null;
        }

        var found = new RuledTable(page, grid, Row.Of(inside));
        found.LeaveOutTitleAndNotes();
        if (!found.IsTable())
        {
            return null;
        }

        var phrases = found._filled.SelectMany(cell => cell.Phrases!).ToList();
        var table = found.HasUndrawnColumns()
            ? AlignedTable.Build(page, Row.Of(phrases), isFramed: true)
            : new GridTable(page, grid, found._filled).Build(free);
        if (table is not null)
        {
            phrases.ForEach(phrase => phrase.IsTaken = true);
        }

        return table;
    }

    // They stand in the frame, each in a cell of its whole width.
    private void LeaveOutTitleAndNotes()
    {
        if (_filled.Count == 0)
        {
            return;
        }

        var first = _filled.Min(cell => cell.Column);
        var last = _filled.Max(cell => cell.LastColumn);
        while (_filled.Count > 0 && IsWholeRow(_filled[0]))
        {
            _filled.RemoveAt(0);
        }

        while (_filled.Count > 0 && IsWholeRow(_filled[^1]))
        {
            _filled.RemoveAt(_filled.Count - 1);
        }

        bool IsWholeRow(GridCell cell) =>
            cell.Column == first && cell.LastColumn == last && cell.CountParted() * 3 < cell.Phrases!.Count;
    }

    private bool IsTable()
    {
        if (_filled.Count < 2)
        {
            return false;
        }

        var rows = _filled.CountBy(cell => cell.Row).ToList();
        var columns = _filled.DistinctBy(cell => cell.Column).Count();
        var fullRows = rows.Count(row => row.Value > 1);
        if (_filled.Exists(IsLikePage))
        {
            return false;
        }

        if (fullRows < 2)
        {
            // The header of a form that is not filled in, or the last row of a table on the next page.
            var isWide = _grid.Box.Width > _page.Bounds.Width / 2 && _grid.IsDrawn;
            var isDense = _filled.Count * 2 > columns * rows.Count;
            return fullRows == 1 && isWide && isDense && (_grid.Rows > 1 || columns > 2);
        }

        // The bars of a chart cut its grid into many odd pieces, of which few have text.
        var isRegular = _cellCount * 4 >= _grid.Rows * _grid.Columns;
        var isFilled = _filled.Count * 4 >= rows.Count * columns;
        return (isRegular && isFilled) || _filled.Count * 2 >= _cellCount;
    }

    private bool IsLikePage(GridCell cell)
    {
        if (cell.Phrases!.Count < 8)
        {
            return false;
        }

        var length = cell.Phrases.Sum(phrase => phrase.IsProse ? phrase.Text.Length : 0);
        return length > LongestCell || (length > LongestCell / 3 && _filled.Count <= 4);
    }

    // Many tables draw a line only between groups of columns, or only in their header.
    private bool HasUndrawnColumns()
    {
        var parted = 0;
        var all = 0;
        foreach (var cell in _filled)
        {
            all += cell.Phrases!.Count;
            if (!cell.IsSplitByBorders(_grid))
            {
                parted += cell.CountParted();
            }
        }

        return parted >= 3 && parted * 6 > all;
    }
}
