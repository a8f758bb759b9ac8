using System.Text;

namespace IngestProxy.Extraction.Structure.Building;

/// <summary>Looks at the cells of a row. A row has tabs between its cells, and its last cell has text.</summary>
internal static class RowCells
{
    public const int Dropped = -1;

    public static int FirstColumn(BlockLine row) => row.Text.AsSpan().IndexOfAnyExcept('\t');

    public static int LastColumn(BlockLine row) => row.Text.AsSpan().Count('\t');

    public static bool HasOneCell(BlockLine row) => !row.Text.AsSpan().TrimStart('\t').Contains('\t');

    /// <summary>
    /// Whether a cell is an amount, a date or the like. A year does not count, since it often heads a column.
    /// </summary>
    public static bool IsValue(ReadOnlySpan<char> cell)
    {
        var isYear = cell is ['1', '9', _, _] or ['2', '0', _, _] && !cell.ContainsAnyExceptInRange('0', '9');
        if (isYear || !cell.ContainsAnyInRange('0', '9'))
        {
            return false;
        }

        foreach (var character in cell)
        {
            if (char.IsLetter(character))
            {
                return false;
            }
        }

        return true;
    }

    public static bool HasValue(BlockLine row)
    {
        foreach (var cell in row.Text.AsSpan().Split('\t'))
        {
            if (IsValue(row.Text.AsSpan(cell)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Returns a row with its cells moved to other columns, and its links and page breaks with them.</summary>
    /// <param name="row">The row.</param>
    /// <param name="places">For each of its columns the new one, in rising order, or <see cref="Dropped"/>.</param>
    public static BlockLine Move(BlockLine row, ReadOnlySpan<int> places)
    {
        var text = new StringBuilder(row.Text.Length);
        List<Link> links = [];
        List<PageBreak> breaks = [];
        var column = 0;
        var tabs = 0;
        var nextLink = 0;
        var nextBreak = 0;
        foreach (var cell in row.Text.AsSpan().Split('\t'))
        {
            var start = cell.Start.Value;
            var end = cell.End.Value;
            var place = places[column++];
            if (start == end || place == Dropped)
            {
                continue;
            }

            text.Append('\t', place - tabs);
            var shift = text.Length - start;
            text.Append(row.Text.AsSpan(cell));
            tabs = place;
            for (; nextLink < row.Links.Length && row.Links[nextLink].End <= end; nextLink++)
            {
                var link = row.Links[nextLink];
                if (link.Start >= start)
                {
                    links.Add(new Link(link.Start + shift, link.End + shift, link.Address));
                }
            }

            for (; nextBreak < row.PageBreaks.Length && row.PageBreaks[nextBreak].Offset < end; nextBreak++)
            {
                var (offset, page) = row.PageBreaks[nextBreak];
                breaks.Add(new PageBreak(Math.Max(offset, start) + shift, page));
            }
        }

        return row with
        {
            Text = text.ToString(),
            Links = [.. links],
            PageBreaks = [.. breaks],
        };
    }
}
