using IngestProxy.Extraction.Formats.Pdf.Layout.Model;

namespace IngestProxy.Extraction.Formats.Pdf.Layout;

/// <summary>
/// Puts the blocks of a page into reading order. Most files draw or tag them in that order, so it is kept, except that
/// a block waits for those that stand above it, and a column of prose for the one to its left.
/// </summary>
internal static class ReadingOrder
{
    // Blocks are compared in pairs. A page with more keeps the order of its content.
    private const int MostBlocks = 400;

    public static List<PageBlock> Of(List<PageBlock> unsorted, LayoutPage page)
    {
        var blocks = unsorted.OrderBy(block => block.Order).ToArray();
        var ordered = new List<PageBlock>(blocks.Length);
        if (blocks.Length > MostBlocks)
        {
            ordered.AddRange(blocks);
        }
        else
        {
            var isPlaced = new bool[blocks.Length];
            for (var index = 0; index < blocks.Length; index++) Place(index, blocks, isPlaced, ordered);
        }

        AddFigures(ordered, page);
        return ordered;
    }

    private static void Place(int index, PageBlock[] blocks, bool[] isPlaced, List<PageBlock> ordered)
    {
        if (isPlaced[index]) return;
        isPlaced[index] = true;
        for (var other = 0; other < blocks.Length; other++)
        {
            if (!isPlaced[other] && Precedes(blocks[other], blocks[index])) Place(other, blocks, isPlaced, ordered);
        }

        ordered.Add(blocks[index]);
    }

    private static bool Precedes(PageBlock one, PageBlock other)
    {
        const float Slack = 3;
        var (first, second) = (one.Box, other.Box);
        if (first.Top >= second.Bottom || one is TextBlock { IsLevel: false } || other is TextBlock { IsLevel: false }) return false;
        if (first.SharedWidth(second) > Slack) return first.Bottom < second.Top + Slack && first.Top < second.Top;
        return first.Right < second.Left && first.SharedHeight(second) > 0 && IsColumn(one) && IsColumn(other);
    }

    private static bool IsColumn(PageBlock block) => block is TextBlock { Rows.Count: > 2, First.Main.IsProse: true };

    private static void AddFigures(List<PageBlock> blocks, LayoutPage page)
    {
        foreach (var (text, order) in page.Figures)
        {
            var next = blocks.Count > MostBlocks ? -1 : blocks.FindIndex(block => block.Order > order);
            blocks.Insert(next < 0 ? blocks.Count : next, new FigureBlock(text) { Order = order });
        }
    }
}
