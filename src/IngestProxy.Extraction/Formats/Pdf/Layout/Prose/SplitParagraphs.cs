using IngestProxy.Extraction.Formats.Pdf.Layout.Model;
using IngestProxy.Extraction.Formats.Pdf.Lines;
using IngestProxy.Extraction.Formats.Pdf.Tags;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Prose;

/// <summary>Finds the paragraphs that go on from the foot of a column or a page to the head of the next.</summary>
internal static class SplitParagraphs
{
    // A chart at the head of a column has a block for each of its labels.
    private const int MostBlocksBetween = 60;

    /// <summary>Marks each second part, and moves it before any table or figure that stands between the two.</summary>
    /// <param name="open">The last block of the page before.</param>
    /// <param name="blocks">Those of a page, in reading order.</param>
    public static void Join(TextBlock? open, List<PageBlock> blocks)
    {
        var afterOpen = 0;
        var between = 0;
        for (var index = 0; index < blocks.Count; index++)
        {
            var block = blocks[index];
            if (block.IsNote)
            {
                continue;
            }

            if (open is not null && block is TextBlock next && GoesOnIn(open, next, isStraightAfter: between == 0))
            {
                next.ContinuesLast = true;
                blocks.RemoveAt(index);
                blocks.Insert(afterOpen, next);
                open = next;
                afterOpen = afterOpen + 1;
            }
            else if (open is not null && between < MostBlocksBetween && IsFloat(block, open))
            {
                between++;
            }
            else
            {
                open = block as TextBlock;
                afterOpen = index + 1;
                between = 0;
            }
        }
    }

    // A table, a caption or a figure's label, beside a sentence that is not finished.
    private static bool IsFloat(PageBlock block, TextBlock open)
    {
        if (!open.Last.Main.IsProse || open.Last.EndsSentence)
        {
            return false;
        }

        if (block is not TextBlock text || Wording.IsCaption(text.First.First.Text))
        {
            return true;
        }

        var isLabel = text.Size < 0.95f * open.Size || Wording.IsNumber(text.First.Main.Text);
        return text.Kind is TextKind.Paragraph && !text.First.Main.IsProse && isLabel;
    }

    private static bool GoesOnIn(TextBlock block, TextBlock next, bool isStraightAfter)
    {
        var last = block.Last;
        var first = next.First;
        if (!block.IsLevel || !next.IsLevel || next.Kind is not TextKind.Paragraph)
        {
            return false;
        }

        if (block.Kind is not (TextKind.Paragraph or TextKind.Item))
        {
            return false;
        }

        var isInNextColumn = first.Baseline < last.Baseline && first.Left > last.Left;
        if (last.Main.Page == first.Main.Page && !isInNextColumn)
        {
            return false;
        }

        if (Math.Abs(last.Size - first.Size) > last.Size / 12 || ListItems.LabelLength(first) > 0)
        {
            return false;
        }

        if (last.Main.Tag?.Block is { Kind: not TagKind.Cell } tag && tag == first.Main.Tag?.Block)
        {
            return true;
        }

        var isLong = RunningText.IsLong(last.Main) || Hyphenation.IsHyphen(last.Last.Text[^1]);
        if (!isLong || last.EndsSentence)
        {
            return false;
        }

        if (Wording.StartsLower(first.First.Text))
        {
            return true;
        }

        if (!isStraightAfter || Wording.IsCaption(first.First.Text))
        {
            return false;
        }

        var isFull = block.Rows.Count > 1 && last.Right > block.Column.Right - (3 * last.Size);
        var isFlush = first.Left < next.Column.Left + (first.Size / 2);
        return isFull && isFlush && last.Main.IsProse && first.Main.IsProse && last.Look == first.Look;
    }
}
