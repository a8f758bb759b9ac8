using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Structure.Building;

/// <summary>Collects the cells of one table, and gives a table or, for one that only lays out, their blocks.</summary>
/// <param name="kind">What the file says of the table's purpose.</param>
/// <param name="file">The embedded file that the table is in, if any.</param>
/// <param name="maxChars">Rows that start after this many characters are dropped, since no writer gets to them.</param>
internal sealed class TableBuilder(TableKind kind, BlockFile? file, int maxChars)
{
    // Excel's limit on columns, and HTML's on a span.
    private const int MaxColumns = 16_384;
    private const int MaxSpan = 1_000;

    private readonly List<BlockLine> _rows = [];

    // For each column, the first row that no cell above covers.
    private readonly List<int> _coveredUntil = [];

    private readonly SheetRows? _sheet = kind is TableKind.Sheet ? new SheetRows() : null;

    // The blocks of each cell, for as long as the table may turn out to be a layout.
    private List<List<Block>>? _cells = kind is TableKind.Data or TableKind.Sheet ? null : [];
    private CellEdges? _edges;
    private bool _hasHeader;
    private int _rowIndex;
    private int _nextColumn;
    private int _firstColumn = MaxColumns;
    private int _columns;
    private long _length;
    private long _padding;

    /// <summary>
    /// Whether the table was started by its first cell, and not by a <see cref="EventKind.TableStart"/>.
    /// </summary>
    public bool IsImplied { get; init; }

    public bool IsInCell { get; private set; }

    /// <summary>Whether the open cell needs no blocks, so that its text can go straight to <see cref="Row"/>.</summary>
    public bool TakesText => IsInCell && _cells is null;

    /// <summary>Whether the tabs in the text of the open row start its cells.</summary>
    public bool IsTabbed { get; private set; }

    public LineBuilder Row { get; } = new();

    public void StartCell(int column)
    {
        column = Math.Max(column, _nextColumn);
        while (column < _coveredUntil.Count && _coveredUntil[column] > _rowIndex)
        {
            column++;
        }

        column = WithinPadding(Math.Min(column, MaxColumns - 1));
        Row.Column = column;
        Row.Separate();
        IsInCell = true;
        _nextColumn = column + 1;
        _firstColumn = Math.Min(_firstColumn, column);
        _columns = Math.Max(_columns, column + 1);

        // A cell that has stayed empty leaves its list to the next one.
        if (_cells is not null && (_cells.Count == 0 || _cells[^1].Count > 0))
        {
            _cells.Add([]);
        }
    }

    public void StartTabbedCells()
    {
        IsTabbed = true;
        IsInCell = true;
        _cells = null;
    }

    public void AppendTabbed(ReadOnlySpan<char> cells, int page)
    {
        // A sheet finds its columns in the text of its rows, so they need not be counted here.
        var isStartOfSheetRow = _sheet is not null && _nextColumn == 0 && cells is ['\t', ..];
        if (isStartOfSheetRow)
        {
            var filled = cells[1..].TrimEnd();
            if (filled.Length < MaxColumns && Row.TryAppendCells(filled, page))
            {
                _nextColumn = Row.Column + 1;
                cells = cells[(1 + filled.Length)..];
            }
        }

        int tab;
        while ((tab = cells.IndexOf('\t')) >= 0)
        {
            Row.Append(cells[..tab], page);
            StartCell(TextSink.NextColumn);
            cells = cells[(tab + 1)..];
        }

        Row.Append(cells, page);
    }

    /// <summary>Takes an event that says something of a cell, and neither starts nor ends anything.</summary>
    public void Describe(EventKind eventKind, int number, ReadOnlySpan<char> text)
    {
        if (eventKind is EventKind.ColumnSpan)
        {
            SpanColumns(number);
        }
        else if (eventKind is EventKind.RowSpan)
        {
            SpanRows(number);
        }
        else if (eventKind is EventKind.HeaderCell)
        {
            _hasHeader = true;
        }
        else if (eventKind is EventKind.CellEdge)
        {
            _edges ??= new CellEdges();
            _edges.Add(number);
        }
        else if (eventKind is EventKind.LinkedRow)
        {
            _sheet?.StartLink(number);
        }
        else
        {
            _sheet?.AddLink(number, text);
        }
    }

    /// <summary>Adds a block to the open cell.</summary>
    public void Add(Block block)
    {
        if (kind is not TableKind.Layout)
        {
            foreach (var line in block.Lines)
            {
                Row.Append(line);
            }
        }

        _cells?[^1].Add(block);
    }

    /// <param name="number">The row's number in its sheet.</param>
    public void EndRow(int number = TextSink.NextRow)
    {
        int? keptAt = null;
        if (Row.Take() is { } row && _length <= maxChars)
        {
            keptAt = _rows.Count;
            _rows.Add(row);
            _sheet?.Add(number);
            _length += row.Text.AsSpan().TrimStart('\t').Length;
        }

        _edges?.EndRow(keptAt);
        IsInCell = false;
        IsTabbed = false;
        _nextColumn = 0;
        _rowIndex++;
        if (_rowIndex == LayoutTables.RowsToJudge && !IsLayout())
        {
            _cells = null;
        }
    }

    public IEnumerable<Block> Finish()
    {
        if (IsInCell)
        {
            EndRow();
        }

        if (IsLayout())
        {
            return _cells!.SelectMany(blocks => blocks);
        }

        if (_rows.Count == 0)
        {
            return [];
        }

        if (_sheet is not null)
        {
            _sheet.ApplyLinks(_rows);
            return SheetTables.Find(_rows, _sheet, file);
        }

        var columns = Math.Max(_columns, _edges?.Align(_rows) ?? 0);
        columns = EmptyColumns.Remove(_rows, _firstColumn, columns);
        return [new Block(BlockKind.Table, _rows, file) { Columns = columns }];
    }

    // A few bytes can place a cell thousands of columns to the right, row after row. Once the empty places of such
    // jumps exceed a limit, a cell follows the last one directly.
    private int WithinPadding(int column)
    {
        const int MinJump = 256;
        const int MaxPadding = 8 << 20;
        var next = IsInCell ? Row.Column + 1 : 0;
        if (column - next < MinJump)
        {
            return column;
        }

        _padding += column - next;
        return _padding <= MaxPadding ? column : next;
    }

    private bool IsLayout() =>
        _cells is not null
        && kind switch
        {
            TableKind.Layout => true,
            TableKind.Html => LayoutTables.IsLayoutOfPage(_cells, _rows, _hasHeader),
            _ => LayoutTables.IsLayout(_cells, _rows),
        };

    private void SpanColumns(int count)
    {
        if (IsInCell)
        {
            _nextColumn = Math.Min(Row.Column + Math.Min(count, MaxSpan), MaxColumns);
        }
    }

    private void SpanRows(int count)
    {
        if (!IsInCell)
        {
            return;
        }

        while (_coveredUntil.Count < _nextColumn)
        {
            _coveredUntil.Add(0);
        }

        var end = (int)Math.Min((long)_rowIndex + count, int.MaxValue);
        for (var column = Row.Column; column < _nextColumn; column++)
        {
            _coveredUntil[column] = end;
        }
    }
}
