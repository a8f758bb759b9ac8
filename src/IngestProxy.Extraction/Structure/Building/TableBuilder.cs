using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Structure.Building;

/// <summary>Collects the cells of one table, and gives a table or, for one that only lays out, their blocks.</summary>
/// <param name="kind">What the file says of it.</param>
/// <param name="file">The file that it is in.</param>
/// <param name="maxChars">Rows that start after this many characters are dropped, since no writer gets to them.</param>
internal sealed class TableBuilder(TableKind kind, BlockFile? file, int maxChars)
{
    // Excel's limit on columns, and HTML's on a span.
    private const int MostColumns = 16_384, WidestSpan = 1_000;

    private readonly List<BlockLine> _rows = [];

    // For each column, the first row that no cell above covers.
    private readonly List<int> _coveredUntil = [];

    // The blocks of each cell, for as long as this may turn out to be a layout.
    private List<List<Block>>? _cells = kind is TableKind.Data ? null : [];
    private int _rowIndex, _nextColumn, _firstColumn = MostColumns, _columns;
    private long _length;

    /// <summary>Whether a cell has started it, and no event of its own.</summary>
    public bool IsImplied { get; init; }

    public bool IsInCell { get; private set; }

    /// <summary>Whether the open cell needs no blocks, so that its text can go straight to <see cref="Row"/>.</summary>
    public bool TakesText => IsInCell && _cells is null;

    public LineBuilder Row { get; } = new();

    public void StartCell(int column)
    {
        column = Math.Max(column, _nextColumn);
        while (column < _coveredUntil.Count && _coveredUntil[column] > _rowIndex) column++;
        Row.Column = column = Math.Min(column, MostColumns - 1);
        Row.Separate();
        (IsInCell, _nextColumn) = (true, column + 1);
        (_firstColumn, _columns) = (Math.Min(_firstColumn, column), Math.Max(_columns, column + 1));
        if (_cells is not (null or [.., []])) _cells.Add([]);
    }

    public void SpanColumns(int count)
    {
        if (IsInCell) _nextColumn = Math.Min(Row.Column + Math.Min(count, WidestSpan), MostColumns);
    }

    public void SpanRows(int count)
    {
        if (!IsInCell) return;
        while (_coveredUntil.Count < _nextColumn) _coveredUntil.Add(0);
        var end = (int)Math.Min((long)_rowIndex + count, int.MaxValue);
        for (var column = Row.Column; column < _nextColumn; column++) _coveredUntil[column] = end;
    }

    /// <summary>Adds a block to the open cell.</summary>
    public void Add(Block block)
    {
        if (kind is not TableKind.Layout)
        {
            foreach (var line in block.Lines) Row.Append(line);
        }

        _cells?[^1].Add(block);
    }

    public void EndRow()
    {
        if (Row.Take() is { } row && _length <= maxChars)
        {
            _rows.Add(row);
            _length += row.Text.AsSpan().TrimStart('\t').Length;
        }

        (IsInCell, _nextColumn) = (false, 0);
        _rowIndex++;
        var isTimeToJudge = kind is TableKind.Unknown && _rowIndex == LayoutTables.RowsToJudge;
        if (isTimeToJudge && !LayoutTables.IsLayout(_cells!, _rows)) _cells = null;
    }

    public IEnumerable<Block> Finish()
    {
        if (IsInCell) EndRow();
        if (_cells is not null && (kind is TableKind.Layout || LayoutTables.IsLayout(_cells, _rows)))
        {
            return _cells.SelectMany(blocks => blocks);
        }

        if (_rows.Count == 0) return [];
        var columns = EmptyColumns.Remove(_rows, _firstColumn, _columns);
        return [new Block(BlockKind.Table, _rows, file) { Columns = columns }];
    }
}
