using IngestProxy.Extraction.Formats.Pdf.Layout.Model;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Tables;

/// <summary>What the next page needs to know of a table at the end of a page, to tell whether it goes on.</summary>
internal sealed class TableEnd
{
    private const int MostHeaderRows = 4;

    // Of the page's height: a table that ends higher up had room for more rows.
    private const float LowestRoom = 0.25f;

    private readonly List<string> _header;
    private readonly Box?[] _columns;

    private TableEnd(List<string> header, Box?[] columns)
    {
        _header = header;
        _columns = columns;
    }

    /// <param name="table">The last block of a page.</param>
    /// <param name="page">That page.</param>
    /// <param name="continued">The end of the table's earlier part, if it has one.</param>
    /// <returns>Null if the table cannot go on.</returns>
    public static TableEnd? Of(TableBlock table, LayoutPage page, TableEnd? continued) =>
        page.Bounds.Bottom - table.Box.Bottom > LowestRoom * page.Bounds.Height
            ? null
            : new TableEnd(continued?._header ?? [.. table.Rows.Take(MostHeaderRows).Select(TextOf)], ColumnsOf(table));

    /// <summary>If the next page's first table is the rest of this one, marks it so and drops its header.</summary>
    public void TryContinue(TableBlock next)
    {
        if (next.Columns != _columns.Length)
        {
            return;
        }

        var repeated = 0;
        var most = Math.Min(_header.Count, next.Rows.Count - 1);
        while (repeated < most && TextOf(next.Rows[repeated]) == _header[repeated])
        {
            repeated++;
        }

        var isAligned = _columns
            .Zip(ColumnsOf(next))
            .All(pair => pair is not ({ } one, { } other) || one.SharedWidth(other) > 0);
        var hasOwnHeader =
            next.Rows is [var first, var second, ..]
            && IsBold(first)
            && !IsBold(second)
            && TableBlock.FilledIn(first) > 1;
        next.ContinuesLast = repeated > 0 || (isAligned && !hasOwnHeader);
        next.Rows.RemoveRange(0, repeated);
    }

    private static bool IsBold(List<Phrase>?[] row) => Array.TrueForAll(row, cell => cell is null || cell[0].IsBold);

    private static string TextOf(List<Phrase>?[] row) =>
        string.Join('\t', row.Select(cell => string.Join(' ', (cell ?? []).Select(phrase => phrase.Text.ToString()))));

    private static Box?[] ColumnsOf(TableBlock table)
    {
        var columns = new Box?[table.Columns];
        foreach (var row in table.Rows)
        {
            for (var index = 0; index < row.Length; index++)
            {
                if (row[index] is [var phrase, ..])
                {
                    columns[index] = columns[index]?.With(phrase.Box) ?? phrase.Box;
                }
            }
        }

        return columns;
    }
}
