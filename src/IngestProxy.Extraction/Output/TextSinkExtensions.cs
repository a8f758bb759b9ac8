using System.Buffers;

namespace IngestProxy.Extraction.Output;

/// <summary>The ways of writing that several formats share.</summary>
internal static class TextSinkExtensions
{
    // The set has at most five characters, so that the native build still searches it with vectors.
    private static readonly SearchValues<char> Marks = SearchValues.Create("\r\v\u00AD\uFFFC\u2029");

    /// <summary>Writes characters without their soft hyphens, which would break words.</summary>
    public static void AppendWithoutSoftHyphens(this TextSink text, ReadOnlySpan<char> characters)
    {
        int at;
        while ((at = characters.IndexOf('\u00AD')) >= 0)
        {
            text.Append(characters[..at]);
            characters = characters[(at + 1)..];
        }

        text.Append(characters);
    }

    /// <summary>
    /// Writes stored text with line feeds for its breaks, and without soft hyphens and the marks that stand for
    /// objects.
    /// </summary>
    public static void AppendWords(this TextSink text, ReadOnlySpan<char> stored)
    {
        int next;
        while ((next = stored.IndexOfAny(Marks)) >= 0)
        {
            text.AppendWithoutZeros(stored[..next]);
            if (stored[next..] is ['\r', '\n', ..])
            {
                text.MarkBlockEnd();
            }
            else if (stored[next] is '\r' or '\u2029')
            {
                text.EndBlock();
            }
            else if (stored[next] is '\v')
            {
                text.BreakLine();
            }
            stored = stored[(next + 1)..];
        }

        text.AppendWithoutZeros(stored);
    }

    /// <summary>
    /// Writes stored text as <see cref="AppendWords"/> does, as a block of its own, unless it is blank.
    /// </summary>
    public static void AppendParagraphs(this TextSink text, ReadOnlySpan<char> stored)
    {
        stored = stored.TrimEnd("\0\r\n");
        if (stored.IsWhiteSpace())
        {
            return;
        }

        text.AppendWords(stored);
        text.EndBlock();
    }

    /// <summary>
    /// Starts a section, and makes the open block its heading, as for a sheet's name or a mail's subject.
    /// </summary>
    public static void MarkSectionHeading(this TextSink text)
    {
        text.MarkSectionStart();
        text.MarkHeading(1);
    }

    /// <summary>Reports a paragraph that the plain text does not get, or gets in another spelling.</summary>
    public static void MarkBlock(this TextSink text, ReadOnlySpan<char> words)
    {
        text.MarkText(words);
        text.MarkBlockEnd();
    }

    /// <summary>Reports a title for the open section that the plain text does not get.</summary>
    public static void MarkTitle(this TextSink text, ReadOnlySpan<char> title)
    {
        text.MarkTitleStart();
        text.MarkText(title);
        text.MarkTitleEnd();
    }

    private static void AppendWithoutZeros(this TextSink text, ReadOnlySpan<char> stored)
    {
        foreach (var part in stored.Split('\0'))
        {
            text.Append(stored[part]);
        }
    }
}
