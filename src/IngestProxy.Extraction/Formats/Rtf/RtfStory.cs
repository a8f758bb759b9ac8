using IngestProxy.Extraction.Formats.Prose;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Rtf;

/// <summary>The open paragraph and tables of the body, a note or a text box.</summary>
/// <param name="text">Where they are reported.</param>
/// <param name="pages">Null outside the body.</param>
internal sealed class RtfStory(TextSink text, RecordedPages? pages)
{
    // Word's limit on the cells of a row, and the left edge of the first.
    private const int MostEdges = 64;

    private readonly NestedTables _tables = new(text);
    private readonly List<int> _edges = [0];

    // Some writers do not say of each paragraph that it is in the table whose row they have begun.
    private bool _isRowDefined,
        _hasCell;

    public RecordedPages? Pages => pages;

    public bool IsInParagraph { get; private set; }

    /// <summary>The label of the next paragraph, as it is drawn.</summary>
    public string? Label { get; set; }

    public void StartParagraph(ParagraphStyle style, int tableDepth)
    {
        _tables.MoveTo(Math.Max(tableDepth, _isRowDefined || _hasCell ? 1 : 0));
        if (style.BreaksPageBefore is true && !_hasCell)
        {
            pages?.Add(PageBreakKind.UnlessAtTop);
        }

        style.Mark(
            text,
            Label is not null ? ListNumber.OfDrawnLabel(Label)
                : style.List > 0 ? ""
                : null
        );
        IsInParagraph = true;
        Label = null;
    }

    public void EndParagraph()
    {
        text.MarkBlockEnd();
        IsInParagraph = _isRowDefined = false;
    }

    public void EndCell(int depth)
    {
        _tables.MoveTo(depth);
        _tables.EndCell();
        _hasCell = true;
    }

    public void EndNestedRow() => _tables.EndRow(Math.Max(2, _tables.Depth), []);

    /// <summary>Takes note of a control word, if it defines or ends a row.</summary>
    public void ReadRow(ReadOnlySpan<char> word, int number)
    {
        switch (word)
        {
            case "trowd":
                _edges.Clear();
                _edges.Add(0);
                break;
            case "trleft":
                _edges[0] = number;
                break;
            case "cellx" when _edges.Count <= MostEdges:
                _edges.Add(number);
                _isRowDefined = true;
                break;
            case "row":
                _tables.EndRow(1, [.. _edges[..^1]]);
                IsInParagraph = _isRowDefined = _hasCell = false;
                break;
            case "nestrow":
                EndNestedRow();
                break;
        }
    }

    public void End() => _tables.MoveTo(0);
}
