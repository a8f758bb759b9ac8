using IngestProxy.Extraction.Formats.Pdf.Layout.Model;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Tables;

/// <summary>Makes a table of the text in a grid, unless the grid is a chart or only frames parts of a page.</summary>
internal sealed class RuledTable
{
    // A cell with more text is a column or a box of the page.
    private const int LongestCell = 1_500;

    private readonly LayoutPage _page;
    private readonly Grid _grid;
    private readonly List<GridCells.Cell> _filled;
    private readonly int _cellCount;

    private RuledTable(LayoutPage page, Grid grid, List<Row> rows)
    {
        var cells = new GridCells(grid);
        foreach (var row in rows)
        {
            foreach (var phrase in row.Phrases) (cells.CellOf(phrase).Phrases ??= new List<Phrase>(1)).Add(phrase);
        }

        (_page, _grid, _cellCount) = (page, grid, cells.All.Count);
        _filled = cells.All.FindAll(static cell => cell.Phrases is not null);
    }

    /// <param name="page">The page.</param>
    /// <param name="grid">One of its grids.</param>
    /// <param name="free">The phrases that nothing has taken. Those of the table are marked.</param>
    public static TableBlock? Find(LayoutPage page, Grid grid, List<Phrase> free)
    {
        var inside = free.FindAll(phrase => !phrase.IsTaken && grid.Box.Contains(phrase.Box.CenterX, phrase.Box.CenterY));
        if (inside.Count < 2 || Charts.Covers(page, grid.Box)) return null;
        var found = new RuledTable(page, grid, Row.Of(inside));
        found.LeaveOutTitleAndNotes();
        if (!found.IsTable()) return null;

        var phrases = found._filled.SelectMany(cell => cell.Phrases!).ToList();
        var table = found.HasUndrawnColumns() ? AlignedTable.Build(page, Row.Of(phrases), isFramed: true) : found.Build(free);
        if (table is not null) phrases.ForEach(phrase => phrase.IsTaken = true);
        return table;
    }

    // They stand in the frame, each in a cell of its whole width.
    private void LeaveOutTitleAndNotes()
    {
        if (_filled.Count == 0) return;
        var (first, last) = (_filled.Min(cell => cell.Column), _filled.Max(cell => cell.LastColumn));
        while (_filled.Count > 0 && IsWholeRow(_filled[0])) _filled.RemoveAt(0);
        while (_filled.Count > 0 && IsWholeRow(_filled[^1])) _filled.RemoveAt(_filled.Count - 1);

        bool IsWholeRow(GridCells.Cell cell) =>
            cell.Column == first && cell.LastColumn == last && CountParted(cell.Phrases!) * 3 < cell.Phrases!.Count;
    }

    private bool IsTable()
    {
        if (_filled.Count < 2) return false;
        var rows = _filled.CountBy(cell => cell.Row).ToList();
        var (columns, fullRows) = (_filled.DistinctBy(cell => cell.Column).Count(), rows.Count(row => row.Value > 1));
        if (_filled.Exists(IsLikePage)) return false;
        if (fullRows < 2)
        {
            // The header of a form that is not filled in, or the last row of a table on the next page.
            var isWide = _grid.Box.Width > _page.Bounds.Width / 2 && _grid.IsDrawn;
            return fullRows == 1 && isWide && (_grid.Rows > 1 || columns > 2) && _filled.Count * 2 > columns * rows.Count;
        }

        // The bars of a chart cut its grid into many odd pieces, of which few have text.
        var isRegular = _cellCount * 4 >= _grid.Rows * _grid.Columns;
        var isFilled = _filled.Count * 4 >= rows.Count * columns;
        return (isRegular && isFilled) || _filled.Count * 2 >= _cellCount;
    }

    private bool IsLikePage(GridCells.Cell cell)
    {
        if (cell.Phrases!.Count < 8) return false;
        var length = cell.Phrases.Sum(phrase => phrase.IsProse ? phrase.Text.Length : 0);
        return length > LongestCell || (length > LongestCell / 3 && _filled.Count <= 4);
    }

    // How many phrases have another of the same cell beside them.
    private static int CountParted(List<Phrase> phrases)
    {
        var count = 0;
        for (var index = 1; index < phrases.Count; index++)
        {
            var (before, phrase) = (phrases[index - 1], phrases[index]);
            var isApart = phrase.Left - before.Right > 2.5f * phrase.Size || Wording.IsNumber(phrase.Text);
            if (phrase.IsLevelWith(before) && isApart && phrase.Kind is LineKind.Level) count++;
        }

        return count;
    }

    // Many tables draw a line only between groups of columns, or only in their header.
    private bool HasUndrawnColumns()
    {
        var (parted, all) = (0, 0);
        foreach (var cell in _filled)
        {
            all += cell.Phrases!.Count;
            if (!IsSplitByBorders(cell)) parted += CountParted(cell.Phrases);
        }

        return parted >= 3 && parted * 6 > all;
    }

    // Whether a wide cell has text under each of several columns that are drawn in other rows.
    private bool IsSplitByBorders(GridCells.Cell cell)
    {
        if (cell.Column == cell.LastColumn || CountParted(cell.Phrases!) == 0) return false;
        var (phrases, shared) = (cell.Phrases!, 0);
        for (var index = 1; index < phrases.Count; index++)
        {
            var (before, phrase) = (phrases[index - 1], phrases[index]);
            if (phrase.IsLevelWith(before) && StartColumnOf(before) == StartColumnOf(phrase)) shared++;
        }

        return shared * 4 < CountParted(phrases);
    }

    private int StartColumnOf(Phrase phrase) => _grid.ColumnAt(Math.Min(phrase.Left + phrase.Size, phrase.Box.CenterX));

    private TableBlock? Build(List<Phrase> free)
    {
        var bands = new List<Phrase>?[_grid.Rows];
        var spanning = new List<(int Band, Phrase Phrase)>();
        var isUsed = new bool[_grid.Columns];
        foreach (var cell in _filled)
        {
            var (isSplit, holdsRows) = (IsSplitByBorders(cell), HoldsRows(cell));
            foreach (var phrase in cell.Phrases!)
            {
                phrase.Column = isSplit ? Math.Clamp(StartColumnOf(phrase), cell.Column, cell.LastColumn) : cell.Column;
                isUsed[phrase.Column] = true;
                if (holdsRows || (isSplit && cell.Row < cell.LastRow)) (bands[_grid.RowAt(phrase.Box.CenterY)] ??= []).Add(phrase);
                else if (cell.Row < cell.LastRow) spanning.Add((cell.Row, phrase));
                else (bands[cell.Row] ??= []).Add(phrase);
            }
        }

        var header = HeaderAbove(free);
        foreach (var phrase in header) isUsed[phrase.Column] = true;
        var (columnOf, columns) = (new int[_grid.Columns], 0);
        for (var column = 0; column < columnOf.Length; column++)
        {
            const float NarrowestEmptyColumn = 20;
            columnOf[column] = columns;
            if (isUsed[column] || _grid.Xs[column + 1] - _grid.Xs[column] > NarrowestEmptyColumn) columns++;
        }

        foreach (var phrase in _filled.SelectMany(cell => cell.Phrases!).Concat(header))
        {
            phrase.LastColumn = phrase.Column = columnOf[phrase.Column];
        }

        var table = new TableBlock(columns);
        header.ForEach(phrase => table.Add(0, phrase.Column, phrase));
        var (next, bandCount) = (0, bands.Count(band => band is not null));
        for (var band = 0; band < bands.Length; band++)
        {
            var row = table.Rows.Count;
            if (bands[band] is { } phrases) AddBand(table, row, phrases, bandCount);
            for (; next < spanning.Count && spanning[next].Band == band; next++)
            {
                table.Add(row, spanning[next].Phrase.Column, spanning[next].Phrase);
            }
        }

        header.ForEach(phrase => phrase.IsTaken = true);
        table.Box = table.Box.With(_grid.Box with { Top = table.Box.Top, Bottom = table.Box.Bottom });
        return table;
    }

    // A column may lack the lines between its rows.
    private bool HoldsRows(GridCells.Cell cell)
    {
        if (cell.Row == cell.LastRow || cell.Phrases!.Count < 2) return false;
        var rows = cell.Phrases.Where(phrase => !Wording.StartsLower(phrase.Text))
            .Select(phrase => _grid.RowAt(phrase.Box.CenterY)).Distinct().Count();
        var isInHeader = cell.Row == _filled[0].Row && cell.LastRow < cell.Row + 3;
        return rows > 1 && rows * 4 >= (cell.LastRow - cell.Row + 1) * 3 && !isInHeader;
    }

    private void AddBand(TableBlock table, int row, List<Phrase> phrases, int bandCount)
    {
        var lines = Row.Of(phrases);
        var isHeader = row == 0 && bandCount > 1;
        if (!isHeader && TableRows.AreSeveral(lines, isOnlyBody: bandCount <= 3))
        {
            TableRows.Add(table, lines, _page);
            return;
        }

        foreach (var line in lines)
        {
            foreach (var phrase in line.Phrases) table.Add(row, phrase.Column, phrase);
        }
    }

    // A header may be shaded in place of having lines, or stand free above them.
    private List<Phrase> HeaderAbove(List<Phrase> free)
    {
        var box = _grid.Box;
        var above = free.FindAll(phrase => !phrase.IsTaken && phrase.Box.CenterY < box.Top
            && phrase.Baseline > box.Top - (1.2f * phrase.Size) && phrase.Box.SharedWidth(box) > 0);
        foreach (var phrase in above) phrase.Column = _grid.ColumnAt(phrase.Left + 1);
        var fits = above.TrueForAll(phrase => phrase.Column == _grid.ColumnAt(phrase.Right - 1) && !phrase.IsProse);
        var columns = above.DistinctBy(phrase => phrase.Column).Count();
        var isHeader = fits && columns > 1 && columns * 2 > _grid.Columns && _filled[0].Row == 0;
        return isHeader && !Wording.IsCaption(above[0].Text) ? above : [];
    }
}
