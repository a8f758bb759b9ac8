namespace IngestProxy.Extraction.Output;

/// <summary>Finds the paragraphs of text that has only line ends for a structure.</summary>
internal static class PlainParagraphs
{
    // Editors and mail programs wrap lines at a width between these.
    private const int NarrowestWrap = 40,
        WidestWrap = 132;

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
    /// Reports them without adding to the plain text. An empty line ends a paragraph, and so does a line that was not
    /// wrapped: the lines of a log or an address stay apart.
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
        for (var line = TakeLine(ref rest); !line.IsEmpty; )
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
        if (next.IsEmpty || StartsLikeItem(next) || line.StartsWith(next[..Math.Min(next.Length, 4)]))
        {
            return false;
        }

        var nextWord = next.IndexOf(' ') is >= 0 and var space ? space : next.Length;
        var isFull = line.Length + 1 + nextWord > width * 0.85;
        return isFull && width is >= NarrowestWrap and <= WidestWrap;
    }

    private static bool StartsLikeItem(ReadOnlySpan<char> line) =>
        line is ['-' or '*' or '•' or '>', ' ', ..]
        || (char.IsAsciiDigit(line[0]) && line.TrimStart("0123456789") is ['.' or ')', ' ', ..]);

    private static ReadOnlySpan<char> TakeLine(scoped ref ReadOnlySpan<char> rest)
    {
        var end = rest.IndexOfAny('\r', '\n', '\f');
        var line = end < 0 ? rest : rest[..end];
        rest = end < 0 ? [] : rest[(end + (rest[end..] is ['\r', '\n', ..] ? 2 : 1))..];
        return line.TrimEnd();
    }
}
