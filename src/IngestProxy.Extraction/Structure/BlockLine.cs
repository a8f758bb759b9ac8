using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Structure;

/// <summary>A stretch of a line that is a link.</summary>
internal readonly record struct Link(int Start, int End, string Address);

/// <summary>The place in a line at which a further page starts.</summary>
internal readonly record struct PageBreak(int Offset, int Page);

/// <summary>A paragraph, a heading, an item, a row or a preformatted line.</summary>
/// <param name="Text">Plain text. Unless it is preformatted, its only white space is one space between words.</param>
/// <param name="Page">The page on which the line starts, or <see cref="TextSink.NoPage"/>.</param>
internal sealed record BlockLine(string Text, int Page)
{
    /// <summary>The line's links, which are in order and do not overlap.</summary>
    public Link[] Links { get; init; } = [];

    /// <summary>The places in the line at which further pages start, in order.</summary>
    public PageBreak[] PageBreaks { get; init; } = [];

    /// <summary>How deeply an item's list is nested. The outermost is 0.</summary>
    public int Depth { get; init; }

    /// <summary>An item's number, with its full stop or bracket. Null for a bullet.</summary>
    public string? Number { get; init; }

    public BlockLine Slice(int start, int end)
    {
        if (start == 0 && end == Text.Length)
        {
            return this;
        }

        var firstLink = CountWhile(Links, link => link.End <= start);
        var endOfLinks = Math.Max(firstLink, CountWhile(Links, link => link.Start < end));
        var links = Links[firstLink..endOfLinks];
        var firstBreak = CountWhile(PageBreaks, at => at.Offset <= start);
        var endOfBreaks = Math.Max(firstBreak, CountWhile(PageBreaks, at => at.Offset < end));
        var breaks = PageBreaks[firstBreak..endOfBreaks];
        return this with
        {
            Text = Text[start..end],
            Page = firstBreak > 0 ? PageBreaks[firstBreak - 1].Page : Page,
            Links = Array.ConvertAll(links, link => new Link(
                Math.Max(link.Start, start) - start,
                Math.Min(link.End, end) - start,
                link.Address
            )),
            PageBreaks = Array.ConvertAll(breaks, at => at with { Offset = at.Offset - start }),
        };
    }

    // Counts the leading items that meet a condition. It is a binary search, since a line of many megabytes is sliced
    // once for each of its passages.
    private static int CountWhile<T>(T[] items, Func<T, bool> holds)
    {
        var low = 0;
        var high = items.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (holds(items[middle]))
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }
}
