using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Structure;

/// <summary>A stretch of a line that is a link.</summary>
internal readonly record struct Link(int Start, int End, string Address);

/// <summary>The place in a line at which a further page starts.</summary>
internal readonly record struct PageBreak(int Offset, int Page);

/// <summary>A paragraph, a heading, an item, a row or a preformatted line.</summary>
/// <param name="Text">Plain text. Unless it is preformatted, its only white space is one space between words.</param>
/// <param name="Page">Where it starts, or <see cref="TextSink.NoPage"/>.</param>
internal sealed record BlockLine(string Text, int Page)
{
    /// <summary>In order, and apart from each other.</summary>
    public Link[] Links { get; init; } = [];

    /// <summary>In order.</summary>
    public PageBreak[] PageBreaks { get; init; } = [];

    /// <summary>Of an item. The outermost is 0.</summary>
    public int Depth { get; init; }

    /// <summary>Of an item, with its full stop or bracket. Null for a bullet.</summary>
    public string? Number { get; init; }

    public BlockLine Slice(int start, int end)
    {
        if (start == 0 && end == Text.Length)
        {
            return this;
        }

        var firstLink = CountWhile(Links, link => link.End <= start);
        var links = Links[firstLink..Math.Max(firstLink, CountWhile(Links, link => link.Start < end))];
        var firstBreak = CountWhile(PageBreaks, at => at.Offset <= start);
        var breaks = PageBreaks[firstBreak..Math.Max(firstBreak, CountWhile(PageBreaks, at => at.Offset < end))];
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

    // A binary search, since a line of many megabytes is sliced once for each of its passages.
    private static int CountWhile<T>(T[] items, Func<T, bool> holds)
    {
        var low = 0;
        var high = items.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = holds(items[middle]) ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
