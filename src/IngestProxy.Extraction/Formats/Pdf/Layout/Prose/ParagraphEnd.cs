using IngestProxy.Extraction.Formats.Pdf.Layout.Model;
using IngestProxy.Extraction.Formats.Pdf.Lines;
using IngestProxy.Extraction.Formats.Pdf.Tags;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Prose;

/// <summary>Tells whether a paragraph at the foot of a column or a page goes on at the head of the next.</summary>
internal static class ParagraphEnd
{
    public static bool GoesOnIn(TextBlock block, TextBlock next)
    {
        var (last, first) = (block.Last, next.First);
        if (!block.IsLevel || !next.IsLevel || next.Kind is not TextKind.Paragraph) return false;
        if (block.Kind is not (TextKind.Paragraph or TextKind.Item)) return false;
        var isElsewhere = last.Main.Page != first.Main.Page || (first.Baseline < last.Baseline && first.Left > last.Left);
        if (!isElsewhere || Math.Abs(last.Size - first.Size) > last.Size / 12 || ListItems.LabelLength(first) > 0) return false;
        if (last.Main.Tag?.Block is { Kind: not TagKind.Cell } tag && tag == first.Main.Tag?.Block) return true;

        var isLong = RunningText.IsLong(last.Main) || Hyphenation.IsHyphen(last.Last.Text[^1]);
        if (!isLong || Wording.EndsSentence(last.Last.Text)) return false;
        if (Wording.StartsLower(first.First.Text)) return true;

        var isFull = block.Rows.Count > 1 && last.Right > block.Column.Right - (3 * last.Size);
        var isFlush = first.Left < next.Column.Left + (first.Size / 2);
        return isFull && isFlush && last.Main.IsProse && first.Main.IsProse && last.Look == first.Look;
    }
}
