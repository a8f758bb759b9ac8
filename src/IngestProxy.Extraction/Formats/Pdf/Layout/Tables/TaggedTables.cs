using IngestProxy.Extraction.Formats.Pdf.Layout.Model;
using IngestProxy.Extraction.Formats.Pdf.Tags;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Tables;

/// <summary>Makes the tables that a page's tags name, where those agree with the places of their text.</summary>
internal static class TaggedTables
{
    // A table with a longer cell lays out the page.
    private const int LongestCell = 1_500;

    /// <summary>Adds the tables to the blocks, and marks their phrases as taken.</summary>
    public static void Find(List<Phrase> phrases, List<PageBlock> blocks)
    {
        var inCells = phrases.FindAll(phrase => !phrase.IsTaken && phrase.Tag?.Cell?.Parent is { Kind: TagKind.Row });
        if (inCells.Count == 0)
        {
            return;
        }

        var byTable = inCells.OrderBy(phrase => phrase.Order).GroupBy(phrase => phrase.Tag!.Cell!.Outer(TagKind.Table));
        foreach (var group in byTable)
        {
            if (group.Key is null || Build([.. group]) is not { } table)
            {
                continue;
            }

            var isPartlyTagged = phrases.Exists(phrase =>
                !phrase.IsTaken && phrase.Tag?.Cell is null && table.Box.Overlaps(phrase.Box)
            );
            if (isPartlyTagged)
            {
                continue;
            }

            foreach (var phrase in group)
            {
                phrase.IsTaken = true;
            }

            blocks.Add(table);
        }
    }

    private static TableBlock? Build(List<Phrase> phrases)
    {
        var rows = phrases.Select(phrase => phrase.Tag!.Cell!.Parent!).Distinct().ToList();
        var starts = rows[0].Element.Origin.File.Peek(() => TaggedRows.ColumnsOf(rows));
        if (starts is null || starts[0][^1] < 2)
        {
            return null;
        }

        var table = new TableBlock(starts[0][^1]);
        var rowIndexes = rows.Index().ToDictionary(row => row.Item, row => row.Index);
        foreach (var phrase in phrases)
        {
            var cell = phrase.Tag!.Cell!;
            var row = rowIndexes[phrase.Tag.Cell!.Parent!];
            if ((uint)cell.Index >= starts[row].Length || starts[row][cell.Index] >= table.Columns)
            {
                return null;
            }

            table.Add(row, starts[row][cell.Index], phrase);
        }

        var hasPairs = table.Rows.Exists(row => TableBlock.FilledIn(row) > 1);
        return hasPairs && table.Rows.TrueForAll(IsSound) ? table : null;
    }

    // The cells of a row stand side by side, and none is a part of a document.
    private static bool IsSound(List<Phrase>?[] row)
    {
        var lastLeft = float.NegativeInfinity;
        foreach (var cell in row)
        {
            if (cell is null)
            {
                continue;
            }

            var left = cell.Min(phrase => phrase.Left);
            if (left <= lastLeft || cell.Sum(phrase => phrase.Text.Length) > LongestCell)
            {
                return false;
            }

            lastLeft = left;
        }

        return true;
    }
}
