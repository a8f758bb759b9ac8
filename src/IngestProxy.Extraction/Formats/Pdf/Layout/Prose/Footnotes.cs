using IngestProxy.Extraction.Formats.Pdf.Layout.Model;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Prose;

/// <summary>
/// Finds a page's footnotes: small paragraphs that start with a mark, with no body text below them.
/// Text that is turned counts as a note too.
/// </summary>
internal static class Footnotes
{
    private const float LargestScale = 0.93f;

    // Each note is compared with all blocks.
    private const int MostBlocks = 400;

    public static void Mark(List<PageBlock> blocks, LayoutPage page, BodyType body)
    {
        if (blocks.Count > MostBlocks)
        {
            return;
        }

        TextBlock? lastNote = null;
        foreach (var block in blocks)
        {
            if (block is not TextBlock { Kind: TextKind.Paragraph } text)
            {
                continue;
            }

            if (!text.IsLevel)
            {
                text.Kind = TextKind.Note;
                continue;
            }

            var isSmall = text.Size < LargestScale * body.Size;
            var goesOn = lastNote is not null && isSmall && text.Box.Top > lastNote.Box.Top && text.PitchAbove < 2;
            var isLow = text.Box.Top > page.Bounds.CenterY;
            var isNote =
                goesOn
                || text.Tag is { IsInNote: true }
                || (isLow && StartsWithMark(text.First, isSmall) && !blocks.Exists(other => IsBodyBelow(other, text)));
            if (isNote)
            {
                text.Kind = TextKind.Note;
            }

            lastNote = isNote ? text : null;
        }
    }

    private static bool StartsWithMark(Row row, bool isSmall)
    {
        var word = row.First.WordAt(0);
        if (row.First.Count == 1 && row.Count == 1)
        {
            return false;
        }

        var isNumber = word.Length <= 3 && !word.ContainsAnyExceptInRange('0', '9');
        var isSign = word[0] is '*' or '∗' or '†' or '‡' or '¹' or '²' or '³';
        return row.StartsWithRaisedMark || (isSmall && (isNumber || isSign));
    }

    private static bool IsBodyBelow(PageBlock other, TextBlock note) =>
        other.Box.Top > note.Box.Top
        && other.Box.SharedWidth(note.Box) > 0
        && (other is not TextBlock text || (text.Size > 1.05f * note.Size && text.Rows.Count > 1));
}
