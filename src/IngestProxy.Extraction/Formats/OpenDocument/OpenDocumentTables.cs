using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.OpenDocument;

/// <summary>
/// Reports tables and sheets (ODF 1.3, part 3, 9.1), in which one element may stand for many equal rows or cells.
/// </summary>
internal sealed class OpenDocumentTables(TextSink text)
{
    // A few bytes can ask for billions of cells. No more characters than this are repeated in one document.
    private const int MostRepeated = 4 << 20,
        MostColumns = 16_384;

    private readonly Stack<Table> _open = [];
    private long _repeated;

    public void StartTable(TableKind kind)
    {
        text.MarkTableStart(kind);
        _open.Push(new Table());
    }

    public void EndTable()
    {
        if (_open.TryPop(out _))
        {
            text.MarkTableEnd();
        }
    }

    public void StartRow(int? repeats)
    {
        if (!_open.TryPeek(out var table))
        {
            return;
        }

        (table.Column, table.RowRepeats) = (0, Math.Max(1, repeats ?? 1));
        table.Cells.Clear();
    }

    public void EndRow()
    {
        if (!_open.TryPeek(out var table))
        {
            return;
        }

        text.MarkRowEnd(table.Row);
        for (var copy = 1; copy < table.RowRepeats && table.Cells.Count > 0 && _repeated < MostRepeated; copy++)
        {
            foreach (var (column, value) in table.Cells)
            {
                Repeat(column, value);
            }

            text.MarkRowEnd(table.Row + copy);
        }

        table.Row = (int)Math.Min((long)table.Row + table.RowRepeats, int.MaxValue / 2);
    }

    public void StartCell(int? repeats)
    {
        if (!_open.TryPeek(out var table))
        {
            return;
        }

        text.MarkCell(table.Column);
        (table.CellStart, table.CellRepeats) = (text.Length, Math.Clamp(repeats ?? 1, 1, MostColumns));
    }

    public void EndCell()
    {
        if (!_open.TryPeek(out var table))
        {
            return;
        }

        var first = table.Column;
        var end = Math.Min(table.Column + table.CellRepeats, MostColumns);
        table.Column = end;
        var isRepeated = table.CellRepeats > 1 || table.RowRepeats > 1;
        if (!isRepeated || text.Length == table.CellStart || _repeated >= MostRepeated)
        {
            return;
        }

        var value = text.TextFrom(table.CellStart);
        for (var column = first; column < end && _repeated < MostRepeated; column++)
        {
            if (column > first)
            {
                Repeat(column, value);
            }

            table.Cells.Add((column, value));
        }
    }

    private void Repeat(int column, string value)
    {
        text.MarkCell(column);
        text.MarkText(value);
        _repeated += value.Length;
    }

    private sealed class Table
    {
        /// <summary>Those of the open row that are repeated.</summary>
        public List<(int Column, string Value)> Cells { get; } = [];

        public int Row { get; set; } = 1;

        public int RowRepeats { get; set; } = 1;

        public int Column { get; set; }

        public int CellStart { get; set; }

        public int CellRepeats { get; set; } = 1;
    }
}
