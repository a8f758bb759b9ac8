using System.Buffers;

namespace IngestProxy.Extraction.Output;

// The events of tables.
internal sealed partial class TextSink
{
    public const int NextColumn = -1,
        NextRow = 0;

    private int _cellsInRow;

    // Of an open row whose cells all have a stated column: where it starts, and how many have been reported.
    private TextPosition _rowStart;
    private int _placedCells;

    /// <summary>
    /// Starts a table, which may be in a cell of another. Without this, a first cell starts a table of data, and the
    /// first block outside its rows ends it.
    /// </summary>
    public void MarkTableStart(TableKind kind = TableKind.Unknown)
    {
        _cellsInRow = _placedCells = 0;
        Add(EventKind.TableStart, (int)kind);
    }

    /// <summary>Starts the next cell, and a row if none is open. It holds all blocks up to the next cell.</summary>
    public void StartCell()
    {
        Append('\t');
        _cellsInRow++;
        MarkCell();
    }

    /// <summary>The same for a cell that may have empty ones before it. The first column is 0.</summary>
    public void StartCellAt(int column)
    {
        if (log is not null && _placedCells++ == 0)
        {
            _rowStart = Position;
        }

        do
        {
            Append('\t');
        } while (++_cellsInRow <= column);
        MarkCell(column);
    }

    /// <summary>
    /// Spells the start of a cell or an item in the plain text, for a format that has it at another place than the
    /// event.
    /// </summary>
    public void Indent() => Append('\t');

    public void MarkCell(int column = NextColumn) => Add(EventKind.Cell, column);

    /// <summary>Has the open cell cover further places, for which no cell is reported.</summary>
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
    /// <param name="lefts">In twentieths of a point.</param>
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

    /// <param name="number">In a sheet, where empty rows part its tables. The first is 1.</param>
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
        _cellsInRow = _placedCells = 0;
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

    // The events of a large sheet would take more memory than its text. Where a row's tabs say the same, one will do.
    private void JoinCellEvents()
    {
        const int LongestRow = 1 << 16;
        var length = Length - _rowStart.Length;
        if (log!.Events.Length - _rowStart.EventCount != _placedCells || length is < 0 or > LongestRow)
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
