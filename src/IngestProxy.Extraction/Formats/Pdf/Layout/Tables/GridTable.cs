using IngestProxy.Extraction.Formats.Pdf.Layout.Model;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Tables;

/// <summary>Builds a table whose columns are those of a grid. A band between two lines may hold several rows.</summary>
/// <param name="page">The page.</param>
/// <param name="grid">The grid.</param>
/// <param name="cells">Its cells that have text, row by row.</param>
internal sealed class GridTable(LayoutPage page, Grid grid, List<GridCell> cells)
{
    // In points: a narrower column without text is only the room between two others.
    private const float NarrowestEmptyColumn = 20;

    // A header, a body and a total.
    private const int MostBandsWithOneBody = 3;

    private readonly List<Phrase>?[] _bands = new List<Phrase>?[grid.Rows];

    // The text of cells that span bands, with the first of those.
    private readonly Queue<(int Band, Phrase Phrase)> _spanning = [];

    /// <param name="free">The page's phrases, among which a header above the grid is found and marked as taken.</param>
    public TableBlock Build(List<Phrase> free)
    {
        cells.ForEach(Distribute);
        var header = HeaderAbove(free);
        var table = new TableBlock(DropEmptyColumns([.. cells.SelectMany(cell => cell.Phrases!), .. header]));
        foreach (var phrase in header)
        {
            table.Add(0, phrase.Column, phrase);
            phrase.IsTaken = true;
        }

        var bandCount = _bands.Count(band => band is not null);
        for (var band = 0; band < _bands.Length; band++)
        {
            var row = table.Rows.Count;
            if (_bands[band] is { } phrases)
            {
                AddBand(table, Row.Of(phrases), bandCount);
            }

            for (; _spanning.TryPeek(out var next) && next.Band == band; _spanning.Dequeue())
            {
                table.Add(row, next.Phrase.Column, next.Phrase);
            }
        }

        table.Box = table.Box.With(grid.Box with { Top = table.Box.Top, Bottom = table.Box.Bottom });
        return table;
    }

    private void Distribute(GridCell cell)
    {
        var isSplit = cell.IsSplitByBorders(grid);
        var spans = cell.Row < cell.LastRow && !isSplit && !HoldsRows(cell);
        foreach (var phrase in cell.Phrases!)
        {
            var column = isSplit ? grid.StartColumnOf(phrase) : cell.Column;
            phrase.Column = Math.Clamp(column, cell.Column, cell.LastColumn);
            if (spans)
            {
                _spanning.Enqueue((cell.Row, phrase));
            }
            else
            {
                (_bands[grid.RowAt(phrase.Box.CenterY)] ??= []).Add(phrase);
            }
        }
    }

    // A column may lack the lines between its rows.
    private bool HoldsRows(GridCell cell)
    {
        var isInHeader = cell.Row == cells[0].Row && cell.LastRow < cell.Row + 3;
        if (isInHeader || cell.Phrases!.Count < 2)
        {
            return false;
        }

        var rows = cell
            .Phrases.Where(phrase => !Wording.StartsLower(phrase.Text))
            .Select(phrase => grid.RowAt(phrase.Box.CenterY))
            .Distinct()
            .Count();
        return rows > 1 && rows * 4 >= (cell.LastRow - cell.Row + 1) * 3;
    }

    /// <returns>How many columns are left. The phrases get their new ones.</returns>
    private int DropEmptyColumns(List<Phrase> phrases)
    {
        var isUsed = new bool[grid.Columns];
        var newColumns = new int[grid.Columns];
        var count = 0;
        foreach (var phrase in phrases)
        {
            isUsed[phrase.Column] = true;
        }

        for (var column = 0; column < grid.Columns; column++)
        {
            newColumns[column] = count;
            if (isUsed[column] || grid.Xs[column + 1] - grid.Xs[column] > NarrowestEmptyColumn)
            {
                count++;
            }
        }

        foreach (var phrase in phrases)
        {
            phrase.LastColumn = phrase.Column = newColumns[phrase.Column];
        }

        return count;
    }

    private void AddBand(TableBlock table, List<Row> lines, int bandCount)
    {
        var row = table.Rows.Count;
        var isHeader = row == 0 && bandCount > 1;
        if (!isHeader && TableRows.AreSeveral(lines, isOnlyBody: bandCount <= MostBandsWithOneBody))
        {
            TableRows.Add(table, lines, page);
            return;
        }

        foreach (var line in lines)
        {
            foreach (var phrase in line.Phrases)
            {
                table.Add(row, phrase.Column, phrase);
            }
        }
    }

    // A header may be shaded in place of having lines, or stand free above them.
    private List<Phrase> HeaderAbove(List<Phrase> free)
    {
        var box = grid.Box;
        var above = free.FindAll(phrase =>
            !phrase.IsTaken
            && phrase.Box.CenterY < box.Top
            && phrase.Baseline > box.Top - (1.2f * phrase.Size)
            && phrase.Box.SharedWidth(box) > 0
        );
        if (above.Count < 2 || cells[0].Row > 0 || Wording.IsCaption(above[0].Text))
        {
            return [];
        }

        foreach (var phrase in above)
        {
            phrase.Column = grid.ColumnAt(phrase.Left + 1);
        }

        var fits = above.TrueForAll(phrase => phrase.Column == grid.ColumnAt(phrase.Right - 1) && !phrase.IsProse);
        var columns = above.DistinctBy(phrase => phrase.Column).Count();
        return fits && columns > 1 && columns * 2 > grid.Columns ? above : [];
    }
}
