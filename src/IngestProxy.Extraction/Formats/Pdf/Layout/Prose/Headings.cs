using IngestProxy.Extraction.Formats.Pdf.Layout.Model;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Prose;

/// <summary>Marks the headings among the paragraphs of a file, and gives them their levels.</summary>
internal sealed class Headings(Bookmarks? bookmarks)
{
    // More paragraphs in a row that look alike are a list or a poem.
    private const int MostInRow = 3;

    private readonly HeadingLevels _levels = new();
    private bool _isFirstPage = true;

    /// <param name="blocks">Those of the next page, in reading order.</param>
    /// <param name="body">The type of its body.</param>
    public void Mark(List<PageBlock> blocks, BodyType body)
    {
        var styles = new HeadingStyle?[blocks.Count];
        for (var index = 0; index < blocks.Count; index++)
        {
            if (blocks[index] is not TextBlock { Kind: TextKind.Paragraph, IsLevel: true } block)
            {
                continue;
            }

            var next = index + 1 < blocks.Count ? blocks[index + 1] : null;
            var startsSection = index == 0 || styles[index - 1] is not null;
            styles[index] = HeadingCandidate.Of(block, next, body)?.Judge(bookmarks, startsSection);
        }

        DropLinesOfOneText(blocks, styles);
        var lacksTitle = _isFirstPage && Array.TrueForAll(styles, style => style is null);
        if (lacksTitle && blocks is [TextBlock first, ..] && IsPlainTitle(first))
        {
            styles[0] = HeadingStyle.Title;
        }

        _isFirstPage &= blocks.Count == 0;
        Apply(blocks, styles);
    }

    // Close lines in one type are an address, a list of authors or a verse. The file's title may be the first of them.
    private void DropLinesOfOneText(List<PageBlock> blocks, HeadingStyle?[] styles)
    {
        var title = _isFirstPage ? Array.FindIndex(styles, style => style is not null) : -1;
        for (int first = 0, end; first < blocks.Count; first = end)
        {
            for (end = first + 1; end < blocks.Count && IsNextLine(blocks[end - 1], blocks[end]); )
            {
                end++;
            }

            var isOneText = end - first > 2 || (end - first == 2 && styles[first] is null);
            for (var index = first == title ? first + 1 : first; isOneText && index < end; index++)
            {
                if (styles[index] is { StatedLevel: 0, NumberDepth: 0 })
                {
                    styles[index] = null;
                }
            }
        }
    }

    private static bool IsNextLine(PageBlock one, PageBlock other) =>
        one is TextBlock above
        && other is TextBlock { HasRoomAbove: false } block
        && Math.Abs(above.Size - block.Size) < block.Size / 20
        && above.Last.IsBold
        && block.First.IsBold
        && Wording.IsInCapitals(above.Last.Main.Text) == Wording.IsInCapitals(block.First.Main.Text);

    // Where nothing stands out, a first line in the middle of the page is the title.
    private static bool IsPlainTitle(TextBlock block)
    {
        if (block is not { Kind: TextKind.Paragraph, Rows: [{ Count: 1, Main: var line }] })
        {
            return false;
        }

        var box = line.Box;
        var page = line.Page.Bounds;
        var isCentered = Math.Abs(box.CenterX - page.CenterX) < 2 * line.Size && box.Width < 0.6f * page.Width;
        return isCentered && line.Count > 1 && char.IsUpper(line.Text[0]) && !Wording.EndsSentence(line.Text);
    }

    private void Apply(List<PageBlock> blocks, HeadingStyle?[] styles)
    {
        for (int first = 0, end; first < blocks.Count; first = end)
        {
            end = first + 1;
            if (styles[first] is not { } style)
            {
                continue;
            }

            while (end < blocks.Count && style.StatedLevel == 0 && styles[end] == style)
            {
                end++;
            }

            if (end - first > MostInRow)
            {
                continue;
            }

            for (var index = first; index < end; index++)
            {
                var block = (TextBlock)blocks[index];
                (block.Kind, block.Level) = (TextKind.Heading, _levels.Next(style));
            }
        }
    }
}
