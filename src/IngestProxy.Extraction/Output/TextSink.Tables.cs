using System.Buffers;

namespace IngestProxy.Extraction.Output;

// This part has the events of tables.
internal sealed partial class TextSink
{
    public const int NextColumn = -1;
    public const int NextRow = 0;

    private int _cellsInRow;

    // For an open row whose cells all have a stated column: where the row starts, and how many cells have been
    // reported.
    private TextPosition _rowStart;
    private int _placedCells;

    /// <summary>
    /// Starts a table, which may be in a cell of another. Without this call, a first cell starts a table of data, and
    /// the first block outside its rows ends it.
    /// </summary>
    public void MarkTableStart(TableKind kind = TableKind.Unknown)
    {
        _cellsInRow = 0;
        _placedCells = 0;
        Add(EventKind.TableStart, (int)kind);
    }

    /// <summary>
    /// Starts the next cell, and a row if none is open. The cell holds all blocks up to the next cell.
    /// </summary>
    public void StartCell()
    {
        Append('\t');
        _cellsInRow++;
        MarkCell();
    }

    /// <summary>Starts a cell in a given column, which may have empty cells before it. The first column is 0.</summary>
    public void StartCellAt(int column)
    {
        if (log is not null)
        {
            if (_placedCells == 0)
            {
                _rowStart = Position;
            }

            _placedCells++;
        }

        do
        {
            Append('\t');
            _cellsInRow++;
        } while (_cellsInRow <= column);
        MarkCell(column);
    }

    /// <summary>
    /// Writes the tab that starts a cell or an item in the plain text, for a format that has the tab at another place
    /// than the event.
    /// </summary>
    public void Indent() => Append('\t');

    public void MarkCell(int column = NextColumn) => Add(EventKind.Cell, column);

    /// <summary>Makes the open cell span further columns or rows, for which no cells are reported.</summary>
    public void MarkSpan(int columns, int rows = 1)
    {
        if (columns > 1)
        {
            Add(EventKind.ColumnSpan, columns);
        }

        if (rows > 1)
        {
            Add(EventKind.RowSpan, rows);
        }
    }

    /// <summary>Says that the open cell is a header, which a table that only lays out does not have.</summary>
    public void MarkHeaderCell() => Add(EventKind.HeaderCell);

    /// <summary>Says where the cells of the open row start, for a format that has their widths and no spans.</summary>
    /// <param name="lefts">The left edge of each cell, in twentieths of a point.</param>
    public void MarkCellEdges(ReadOnlySpan<int> lefts)
    {
        foreach (var left in lefts)
        {
            Add(EventKind.CellEdge, left);
        }
    }

    /// <summary>Makes a link of a cell of the open sheet. The first row is 1, and the first column is 0.</summary>
    public void MarkCellLink(int row, int column, ReadOnlySpan<char> address)
    {
        Add(EventKind.LinkedRow, row);
        Add(EventKind.CellLink, column, address);
    }

    /// <param name="number">The row's number in a sheet, from 1. Empty rows separate the tables of a sheet.</param>
    public void EndRow(int number = NextRow)
    {
        if (_placedCells > 1)
        {
            JoinCellEvents();
        }

        Append('\n');
        MarkRowEnd(number);
    }

    public void MarkRowEnd(int number = NextRow)
    {
        _cellsInRow = 0;
        _placedCells = 0;
        Add(EventKind.RowEnd, number);
    }

    /// <summary>Reports a whole row that the plain text does not get, with a tab before each of its cells.</summary>
    public void MarkRow(ReadOnlySpan<char> cells)
    {
        Add(EventKind.TabbedCells, text: cells);
        MarkRowEnd();
    }

    public void EndTable()
    {
        Append('\n');
        MarkTableEnd();
    }

    public void MarkTableEnd() => Add(EventKind.TableEnd);

    // The events of a large sheet would take more memory than its text. Where a row's tabs show its columns, one event
    // replaces those of its cells.
    private void JoinCellEvents()
    {
        const int LongestRow = 1 << 16;
        var length = Length - _rowStart.Length;
        var hasOnlyCellEvents = log!.Events.Length - _rowStart.EventCount == _placedCells;
        if (!hasOnlyCellEvents || length is < 0 or > LongestRow)
        {
            return;
        }

        var row = ArrayPool<char>.Shared.Rent(length);
        _text.CopyTo(_rowStart.Length, row, length);
        if (row.AsSpan(0, length).Count('\t') == _cellsInRow && !log.IsCut)
        {
            log.Rewind(_rowStart.EventCount);
            log.Add(_rowStart.Length, EventKind.TabbedCells);
        }

        ArrayPool<char>.Shared.Return(row);
    }
}
