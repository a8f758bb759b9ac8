namespace IngestProxy.Extraction.Output;

/// <summary>Finds the paragraphs of text that has only line ends for a structure.</summary>
internal static class PlainParagraphs
{
    // Editors and mail programs wrap lines at a width between these two.
    private const int NarrowestWrap = 40;
    private const int WidestWrap = 132;

    // A line counts as wrapped if the next word would have taken it beyond this share of the width.
    private const double FullLineShare = 0.85;

    // Lines that start with the same characters are entries of a log or a list, not one paragraph.
    private const int SharedPrefixLength = 4;

    /// <summary>Writes the text as it is, and a line feed, and reports its paragraphs.</summary>
    public static void Write(ReadOnlySpan<char> text, TextSink sink)
    {
        var start = sink.Length;
        sink.AppendPlainOnly(text);
        if (sink.WantsStructure)
        {
            Report(sink.TextFrom(start), sink);
        }

        sink.EndBlock();
    }

    /// <summary>
    /// Reports the paragraphs without adding to the plain text. An empty line ends a paragraph, and so does a line that
    /// was not wrapped: the lines of a log or an address stay apart.
    /// </summary>
    public static void Report(ReadOnlySpan<char> text, TextSink sink)
    {
        while (!text.IsEmpty)
        {
            var length = MeasureStanza(text, out var width);
            ReportStanza(text[..length], width, sink);
            text = text[length..];
        }
    }

    // A stanza is the lines up to and including an empty one.
    private static int MeasureStanza(ReadOnlySpan<char> text, out int width)
    {
        var rest = text;
        width = 0;
        while (TakeLine(ref rest) is { IsEmpty: false } line)
        {
            width = Math.Max(width, line.Length);
        }

        return text.Length - rest.Length;
    }

    private static void ReportStanza(ReadOnlySpan<char> rest, int width, TextSink sink)
    {
        var line = TakeLine(ref rest);
        while (!line.IsEmpty)
        {
            var next = TakeLine(ref rest);
            sink.MarkText(line);
            if (IsWrapped(line, next.TrimStart(), width))
            {
                sink.MarkText(" ");
            }
            else
            {
                sink.MarkBlockEnd();
            }

            line = next;
        }
    }

    private static bool IsWrapped(ReadOnlySpan<char> line, ReadOnlySpan<char> next, int width)
    {
        if (next.IsEmpty || StartsLikeItem(next) || line.StartsWith(next[..Math.Min(next.Length, SharedPrefixLength)]))
        {
            return false;
        }

        var space = next.IndexOf(' ');
        var nextWordLength = space < 0 ? next.Length : space;
        var isFull = line.Length + 1 + nextWordLength > width * FullLineShare;
        return isFull && width is >= NarrowestWrap and <= WidestWrap;
    }

    private static bool StartsLikeItem(ReadOnlySpan<char> line) =>
        line is ['-' or '*' or '•' or '>', ' ', ..]
        || (char.IsAsciiDigit(line[0]) && line.TrimStart("0123456789") is ['.' or ')', ' ', ..]);

    private static ReadOnlySpan<char> TakeLine(scoped ref ReadOnlySpan<char> rest)
    {
        var end = rest.IndexOfAny('\r', '\n', '\f');
        if (end < 0)
        {
            var last = rest;
            rest = [];
            return last.TrimEnd();
        }

        var line = rest[..end];
        var breakLength = rest[end..] is ['\r', '\n', ..] ? 2 : 1;
        rest = rest[(end + breakLength)..];
        return line.TrimEnd();
    }
}
