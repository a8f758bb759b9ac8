using IngestProxy.Extraction.Formats.Pdf.Layout.Model;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Tables;

/// <summary>The cells of a grid: its places, joined where no line is drawn between them.</summary>
internal sealed class GridCells
{
    private readonly Grid _grid;
    private readonly GridCell?[] _cellAt;

    public GridCells(Grid grid)
    {
        (_grid, _cellAt) = (grid, new GridCell?[grid.Rows * grid.Columns]);
        for (var row = 0; row < grid.Rows; row++)
        {
            for (var column = 0; column < grid.Columns; column++)
            {
                if (At(row, column) is null)
                {
                    Add(row, column);
                }
            }
        }
    }

    /// <summary>Row by row, by their first places.</summary>
    public List<GridCell> All { get; } = [];

    public GridCell CellOf(Phrase phrase) => At(_grid.RowAt(phrase.Box.CenterY), _grid.ColumnAt(phrase.Box.CenterX))!;

    private GridCell? At(int row, int column) => _cellAt[(row * _grid.Columns) + column];

    private void Add(int row, int column)
    {
        var lastRow = row;
        var last = column;
        while (last + 1 < _grid.Columns && At(row, last + 1) is null && !_grid.HasLeftBorder(row, last + 1))
        {
            last++;
        }

        while (lastRow + 1 < _grid.Rows && GoesOn(lastRow + 1, column, last))
        {
            lastRow++;
        }

        var cell = new GridCell(row, lastRow, column, last);
        for (; row <= lastRow; row++)
        {
            _cellAt.AsSpan((row * _grid.Columns) + column, last - column + 1).Fill(cell);
        }

        All.Add(cell);
    }

    private bool GoesOn(int row, int first, int last)
    {
        for (var column = first; column <= last; column++)
        {
            if (_grid.HasTopBorder(row, column) || (column > first && _grid.HasLeftBorder(row, column)))
            {
                return false;
            }
        }

        return true;
    }
}
