using IngestProxy.Extraction.Formats.Pdf.Layout.Margins;
using IngestProxy.Extraction.Formats.Pdf.Layout.Model;
using IngestProxy.Extraction.Formats.Pdf.Layout.Prose;
using IngestProxy.Extraction.Formats.Pdf.Layout.Tables;
using IngestProxy.Extraction.Formats.Pdf.Tags;

namespace IngestProxy.Extraction.Formats.Pdf.Layout;

/// <summary>Finds the blocks of a file's pages. It remembers what goes on from one page to the next.</summary>
internal sealed class PageLayout(Bookmarks? bookmarks)
{
    // Each grid is compared with all phrases. A page's further ones count as unruled.
    private const int MostGrids = 200;

    private readonly Headings _headings = new(bookmarks);
    private readonly ListItems _items = new();
    private TextBlock? _openParagraph;
    private TableEnd? _openTable;

    /// <param name="page">The next page.</param>
    /// <param name="phrases">Its phrases, of which the running ones are taken.</param>
    /// <param name="census">Of the pages up to a few after it.</param>
    public List<PageBlock> BlocksOf(LayoutPage page, List<Phrase> phrases, TypeCensus census)
    {
        LineNumbers.Remove(page, phrases);
        phrases.RemoveAll(static phrase => phrase.IsTaken);
        RunningText.Mark(phrases);
        var body = census.BodyOf(phrases);
        var blocks = FindTables(page, phrases);
        foreach (var stack in TextStacks.Find(phrases))
        {
            ParagraphBreaks.Split(stack, body, blocks);
        }

        blocks = ReadingOrder.Of(blocks, page);

        foreach (var block in blocks)
        {
            if (block is TextBlock text && IsPreformatted(text, body))
            {
                text.Kind = TextKind.Preformatted;
            }
        }

        Footnotes.Mark(blocks, page, body);
        if (!page.IsStamp)
        {
            _headings.Mark(blocks, body);
        }

        JoinParts(blocks, page);
        _items.Mark(blocks);
        return blocks;
    }

    /// <summary>Call for a page that was not laid out, or after which other text is written.</summary>
    public void Interrupt() => (_openParagraph, _openTable) = (null, null);

    private static List<PageBlock> FindTables(LayoutPage page, List<Phrase> phrases)
    {
        List<PageBlock> tables = [];
        if (page.Tags is not null)
        {
            TaggedTables.Find(phrases, tables);
        }

        var grids = Grid.FindAll(page.Rulings, areDrawn: true);
        if (!ReferenceEquals(page.Edges, page.Rulings))
        {
            grids.AddRange(Grid.FindAll(page.Edges, areDrawn: false));
        }

        foreach (var grid in grids.Take(MostGrids))
        {
            var holdsTable = tables.Exists(table => grid.Box.HoldsMiddleOf(table.Box));
            if (!holdsTable && RuledTable.Find(page, grid, phrases) is { } table)
            {
                tables.Add(table);
            }
        }

        UnruledTables.Find(page, phrases, tables);
        return tables;
    }

    private static bool IsPreformatted(TextBlock block, BodyType body) =>
        block.IsLevel
        && (
            block.Tag?.Block is { Kind: TagKind.Code }
            || (body.IsCode(block.First) && block.Rows.TrueForAll(body.IsCode) && !block.Rows.TrueForAll(IsAddress))
        );

    private static bool IsAddress(Row row) => row is { Count: 1, First.Count: 1 } && Wording.HasAddress(row.First.Text);

    private void JoinParts(List<PageBlock> blocks, LayoutPage page)
    {
        SplitParagraphs.Join(_openParagraph, blocks);
        if (blocks.Find(block => !block.IsNote) is TableBlock first)
        {
            _openTable?.TryContinue(first);
        }

        var last = blocks.FindLast(block => !block.IsNote);
        _openParagraph = last as TextBlock;
        var earlierPart = last is { ContinuesLast: true } ? _openTable : null;
        _openTable = last is TableBlock table ? TableEnd.Of(table, page, earlierPart) : null;
    }
}
