using IngestProxy.Extraction.Formats.Pdf.Layout.Model;
using IngestProxy.Extraction.Formats.Pdf.Layout.Prose;

namespace IngestProxy.Extraction.Formats.Pdf.Layout;

/// <summary>
/// Puts the blocks of a page into reading order. Most files draw or tag them in that order, so it is kept, except that
/// a block waits for those that stand above it, and a column of prose for the one to its left.
/// </summary>
internal sealed class ReadingOrder
{
    // Blocks are compared in pairs, and some pairs with all others. A page with more keeps the order of its content.
    private const int MostBlocks = 400;

    // In points: how far two blocks may reach into each other and still count as apart.
    private const float Slack = 3;

    private readonly PageBlock[] _blocks;
    private readonly bool[] _isPlaced;
    private readonly List<PageBlock> _ordered;

    // Whether a column has been found drawn before the one to its left, so that the content's order says little.
    private bool _isOutOfOrder;

    private ReadingOrder(PageBlock[] blocks) =>
        (_blocks, _isPlaced, _ordered) = (blocks, new bool[blocks.Length], new List<PageBlock>(blocks.Length));

    public static List<PageBlock> Of(List<PageBlock> unsorted, LayoutPage page)
    {
        var blocks = unsorted.OrderBy(block => block.Order).ToArray();
        var ordered = blocks.Length > MostBlocks ? [.. blocks] : new ReadingOrder(blocks).PlaceAll();
        foreach (var (text, order) in page.Figures)
        {
            var next = ordered.Count > MostBlocks ? -1 : ordered.FindIndex(block => block.Order > order);
            ordered.Insert(next < 0 ? ordered.Count : next, new FigureBlock(text) { Order = order });
        }

        return ordered;
    }

    private List<PageBlock> PlaceAll()
    {
        var columns = Array.FindAll(_blocks, IsColumn);
        for (var index = 1; index < columns.Length && !_isOutOfOrder; index++)
        {
            var box = columns[index].Box;
            foreach (var earlier in columns.AsSpan(0, index))
            {
                _isOutOfOrder |= box.Right < earlier.Box.Left && box.SharedHeight(earlier.Box) > 0;
            }
        }

        for (var index = 0; index < _blocks.Length; index++)
        {
            if (!_isPlaced[index])
            {
                Place(index);
            }
        }

        return _ordered;
    }

    private void Place(int index)
    {
        _isPlaced[index] = true;
        for (var other = 0; other < _blocks.Length; other++)
        {
            if (!_isPlaced[other] && Precedes(_blocks[other], _blocks[index]))
            {
                Place(other);
            }
        }

        _ordered.Add(_blocks[index]);
    }

    private bool Precedes(PageBlock one, PageBlock other)
    {
        var first = one.Box;
        var second = other.Box;
        if (first.SharedWidth(second) > Slack)
        {
            return first.Bottom < second.Top + Slack && first.Top < second.Top && IsLevel(one) && IsLevel(other);
        }

        var areColumns = _isOutOfOrder && first.Right < second.Left && IsWrapped(one) && IsWrapped(other);
        return areColumns && !AreParted(first, second);
    }

    // Whether a block that spans both stands between their heights.
    private bool AreParted(Box left, Box right)
    {
        var top = Math.Min(left.Bottom, right.Bottom);
        var bottom = Math.Max(left.Top, right.Top);
        foreach (var block in _blocks)
        {
            var box = block.Box;
            var spans = box.SharedWidth(left) > 0 && box.SharedWidth(right) > 0;
            if (spans && box.CenterY > top && box.CenterY < bottom)
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsLevel(PageBlock block) => block is not TextBlock { IsLevel: false };

    private static bool IsColumn(PageBlock block) => block is TextBlock { Rows.Count: > 2, First.Main.IsProse: true };

    private static bool IsWrapped(PageBlock block) =>
        block is TextBlock { Rows.Count: > 1 } text && RunningText.IsLong(text.First.Main);
}
