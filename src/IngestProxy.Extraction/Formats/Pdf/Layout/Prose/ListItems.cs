using System.Runtime.InteropServices;
using IngestProxy.Extraction.Formats.Pdf.Layout.Model;
using IngestProxy.Extraction.Formats.Pdf.Tags;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Prose;

/// <summary>Finds the items of lists among the paragraphs of a file, and their depths from their indents.</summary>
internal sealed class ListItems
{
    private const int MostDepth = 8;

    // Where the label of each open list stands, and what kind of label it is.
    private readonly List<(float Left, char Kind)> _open = [];

    /// <summary>How many characters at the start of a line may be the label of an item.</summary>
    public static int LabelLength(Row row)
    {
        var text = row.First.Text;
        var word = text.IndexOf(' ') is > 0 and var space ? text[..space] : text;
        var hasMore = word.Length < text.Length || row.Count > 1;

        // A row of stars or dashes parts two sections.
        if (!char.IsLetterOrDigit(word[0]) && text is [var first, ' ', var second, ..] && first == second)
        {
            return 0;
        }

        if (Labels.IsBullet(word[0]))
        {
            return hasMore || word.Length > 1 ? 1 : 0;
        }

        if (word is "o" or "§" or "Ø")
        {
            return hasMore && HasTabAfterLabel(row) ? 1 : 0;
        }

        return hasMore && (Labels.IsDash(word) || Labels.IsItemNumber(word)) ? word.Length : 0;
    }

    public static bool HasTabAfterLabel(Row row) =>
        row.First.Words is [var label, var next, ..] ? next.Left - label.Right > 0.65f * row.Size : row.Count > 1;

    /// <param name="blocks">Those of the next page, in reading order.</param>
    public void Mark(List<PageBlock> blocks)
    {
        TextBlock? before = null;
        foreach (var block in blocks)
        {
            if (block.IsNote || block is FigureBlock || block.ContinuesLast)
            {
                continue;
            }

            if (block is TextBlock { Kind: TextKind.Paragraph } text && IsItem(text))
            {
                var isInNextColumn = before is not null && before.Box.Right < text.Box.Left;
                (text.Kind, text.LabelLength) = (TextKind.Item, LabelLength(text.First));
                var depth = DepthOf(text, isInNextColumn);
                text.Level = text.Tag is { ListDepth: > 0 } tag ? tag.ListDepth : depth;
            }
            else
            {
                _open.Clear();
            }

            before = block as TextBlock;
        }
    }

    private static bool IsItem(TextBlock block)
    {
        var text = block.First.First.Text;
        var length = LabelLength(block.First);
        if (length == 0)
        {
            return block.Tag?.Block is { Kind: TagKind.Item } && !IsRestOfItem(block);
        }

        // An initial starts a name.
        var mayBeInitial = length == 2 && char.IsUpper(text[0]) && text[1] == '.';
        return !mayBeInitial || HasTabAfterLabel(block.First) || block.Tag is { ListDepth: >= 0 };
    }

    private static bool IsRestOfItem(TextBlock block) =>
        block.First.First is { First: > 0 } first
        && first.Page.TagOf(first.Page.Words[first.First - 1])?.Block == block.Tag!.Block;

    private int DepthOf(TextBlock item, bool isInNextColumn)
    {
        var left = item.First.Left;
        var kind = KindOf(item);
        var near = 0.8f * item.Size;
        if (isInNextColumn && _open.Count > 0)
        {
            var shift = left - _open[Math.Max(0, _open.FindLastIndex(list => list.Kind == kind))].Left;
            foreach (ref var list in CollectionsMarshal.AsSpan(_open))
            {
                list.Left += shift;
            }
        }

        // Numbers may be aligned at their ends.
        while (_open is [.., var last] && left < last.Left + ((kind, last.Kind) is ('1', '1') ? 1.5f * near : near))
        {
            _open.RemoveAt(_open.Count - 1);
        }

        if (_open.Count < MostDepth)
        {
            _open.Add((left, kind));
        }

        return _open.Count - 1;
    }

    private static char KindOf(TextBlock item) =>
        item.First.First.Text.TrimStart("([") switch
        {
            [>= '0' and <= '9', ..] => '1',
            [>= 'a' and <= 'z', ..] => 'a',
            [>= 'A' and <= 'Z', ..] => 'A',
            [var bullet, ..] => bullet,
            _ => ' ',
        };
}
