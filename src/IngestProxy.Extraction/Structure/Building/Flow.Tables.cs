using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Structure.Building;

// This part handles the open tables, each of which lies in a cell of the one before it.
internal sealed partial class Flow
{
    // The cells of a deeper table are taken for cells of the one around it.
    private const int MaxTableDepth = 32;

    private readonly Stack<TableBuilder> _tables = [];
    private int _ignoredTables;

    private TableBuilder? Table => _tables.TryPeek(out var table) ? table : null;

    private void HandleTableEvent(EventKind kind, int number)
    {
        EndBlock();
        switch (kind)
        {
            case EventKind.TableStart:
                EndImpliedTable();
                if (_tables.Count < MaxTableDepth)
                {
                    _tables.Push(new TableBuilder((TableKind)number, file, maxChars));
                }
                else
                {
                    _ignoredTables++;
                }

                break;
            case EventKind.Cell or EventKind.TabbedCells:
                if (Table is null)
                {
                    _tables.Push(new TableBuilder(TableKind.Data, file, maxChars) { IsImplied = true });
                }

                if (kind is EventKind.Cell)
                {
                    Table!.StartCell(number);
                }
                else
                {
                    Table!.StartTabbedCells();
                }

                break;
            case EventKind.RowEnd:
                Table?.EndRow(number);
                break;
            case EventKind.TableEnd when _ignoredTables > 0:
                _ignoredTables--;
                break;
            case EventKind.TableEnd when Table is not null:
                EndTable();
                break;
        }
    }

    private void EndImpliedTable()
    {
        if (Table is { IsImplied: true, IsInCell: false })
        {
            EndTable();
        }
    }

    private void EndTable()
    {
        foreach (var block in _tables.Pop().Finish())
        {
            Add(block);
        }

        if (Table is null && !_open.HasText)
        {
            AddAll(_afterTable);
        }
    }
}
