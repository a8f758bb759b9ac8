using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Prose;

/// <summary>
/// Reports the tables of doc and RTF, in which each paragraph says only how many tables are around it.
/// </summary>
internal sealed class NestedTables(TextSink text)
{
    // The paragraphs of deeper tables are taken for those of the last one.
    private const int Deepest = 16;

    // Of the innermost table. Those around it always have an open cell.
    private bool _isInCell;

    public int Depth { get; private set; }

    /// <summary>Ends and starts tables and cells, so that the next text lies in this many.</summary>
    public void MoveTo(int depth)
    {
        depth = Math.Clamp(depth, 0, Deepest);
        EndTablesBelow(depth);
        for (OpenCell(); Depth < depth; OpenCell())
        {
            text.MarkTableStart();
            Depth = Depth + 1;
            _isInCell = false;
        }
    }

    public void EndCell() => _isInCell = false;

    /// <param name="depth">That of the row's table. The outermost is 1.</param>
    /// <param name="lefts">Where its cells start, if that is known.</param>
    public void EndRow(int depth, ReadOnlySpan<int> lefts)
    {
        if (depth < 1 || depth > Depth)
        {
            return;
        }

        EndTablesBelow(depth);
        text.MarkCellEdges(lefts);
        text.MarkRowEnd();
        _isInCell = false;
    }

    private void OpenCell()
    {
        if (Depth > 0 && !_isInCell)
        {
            text.MarkCell();
        }

        _isInCell = true;
    }

    private void EndTablesBelow(int depth)
    {
        for (; Depth > depth; Depth--)
        {
            text.MarkTableEnd();
            _isInCell = true;
        }
    }
}
