using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Prose;

/// <summary>
/// Collects the page breaks that a word processor's file records. The pages get their numbers only at the end, which
/// shows whether the breaks are complete.
/// </summary>
internal sealed class RecordedPages
{
    // Word stops at 32,767 pages. The text after further breaks is on no page.
    private const int MostBreaks = 100_000;

    private readonly List<RecordedBreak> _breaks = [];
    private readonly Stack<Row> _rows = [];
    private int? _section,
        _emptyParagraphStart;
    private bool _hasText;

    private RecordedPages(TextSink text)
    {
        Text = text;
        Add(PageBreakKind.None);
    }

    public TextSink Text { get; }

    /// <summary>Starts the first page.</summary>
    /// <returns>Null if pages are not wanted.</returns>
    public static RecordedPages? Start(TextSink text) => text.WantsPages ? new RecordedPages(text) : null;

    /// <summary>A break before the paragraph's first text then takes its list label along.</summary>
    public void StartParagraph() => _emptyParagraphStart = Text.Length;

    /// <summary>Call for all that takes room on the page.</summary>
    public void NoteText()
    {
        _hasText = true;
        _emptyParagraphStart = null;
        foreach (var row in _rows)
        {
            row.HasText = row.CellHasText = true;
        }
    }

    public void Add(PageBreakKind kind)
    {
        if (_breaks.Count >= MostBreaks || IsVoidInTable(kind))
        {
            return;
        }

        var start = Text.MarkUnnumberedPage(_emptyParagraphStart ?? Text.Length);
        _breaks.Add(new RecordedBreak(start, kind, _hasText));
        _hasText = false;
    }

    /// <summary>Starts a further section, of which the file may say later how it starts.</summary>
    public void StartSection()
    {
        var index = _breaks.Count;
        _emptyParagraphStart = null;
        Add(PageBreakKind.None);
        _section = index < _breaks.Count ? index : null;
    }

    public void SetSectionStart(PageBreakKind kind)
    {
        if (_section is { } index)
        {
            _breaks[index] = _breaks[index] with { Kind = kind };
        }
    }

    public void StartRow() => _rows.Push(new Row());

    public void StartCell()
    {
        if (_rows.TryPeek(out var row))
        {
            row.BreaksInCell = 0;
            row.CellHasText = false;
        }
    }

    public void EndRow() => _rows.TryPop(out _);

    /// <summary>Ends the last page, and numbers those that can be trusted.</summary>
    /// <param name="statedCount">How many pages the file says that it has.</param>
    public void Finish(int? statedCount)
    {
        var numbers = PageNumbers.Of(_breaks, Text.Length, statedCount, isWhole: !Text.IsFull);
        var count = Math.Min(numbers.Count, MostBreaks - 1);
        for (var index = 0; index < count; index++)
        {
            Text.NumberPage(_breaks[index].Start, numbers[index]);
        }

        Text.MarkPage(TextSink.NoPage);
    }

    // An author can break a page only before a row. A row that runs over pages has the same break in each long cell.
    private bool IsVoidInTable(PageBreakKind kind)
    {
        foreach (var row in _rows)
        {
            if (kind is not PageBreakKind.Rendered)
            {
                return kind is not PageBreakKind.UnlessAtTop || row.HasText;
            }

            if (!row.HasText && !row.StartsPage)
            {
                row.StartsPage = true;
                continue;
            }

            if ((row.StartsPage && !row.CellHasText) || ++row.BreaksInCell <= row.Breaks)
            {
                return true;
            }

            row.Breaks = row.BreaksInCell;
        }

        return false;
    }

    private sealed class Row
    {
        public bool HasText { get; set; }

        public bool CellHasText { get; set; }

        public bool StartsPage { get; set; }

        public int Breaks { get; set; }

        public int BreaksInCell { get; set; }
    }
}
