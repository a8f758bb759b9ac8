using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Ppt;

/// <summary>
/// A table, which a slide holds as a group of shapes. Each cell is known by its text and where it starts.
/// </summary>
internal sealed class SlideTable(List<(int Left, int Top, string Text)> cells)
{
    public void Write(TextSink text)
    {
        var lefts = cells.Select(cell => cell.Left).Distinct().Order().ToList();
        text.MarkTableStart();
        foreach (var row in cells.OrderBy(cell => cell.Left).GroupBy(cell => cell.Top).OrderBy(row => row.Key))
        {
            if (row.All(cell => cell.Text.AsSpan().TrimEnd("\0\r\n").IsWhiteSpace()))
            {
                continue;
            }

            var remaining = row.Count();
            foreach (var (left, _, words) in row)
            {
                text.Indent();
                text.MarkCell(lefts.BinarySearch(left));
                text.AppendWords(--remaining > 0 ? words : words.AsSpan().TrimEnd("\0\r\n"));
            }

            text.EndRow();
        }

        text.MarkTableEnd();
    }
}
