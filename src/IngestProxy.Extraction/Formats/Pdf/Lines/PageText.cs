using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Pdf.Lines;

/// <summary>Writes the pages of one file as plain text, whichever reader has found their glyphs.</summary>
internal sealed class PageText(bool wantsStructure) : IDisposable
{
    private readonly PageLines _lines = new();
    private readonly Hyphenation _hyphenation = new();

    /// <summary>For a reader to fill with the next page.</summary>
    public PageGlyphs Glyphs { get; } = new() { Drawing = wantsStructure ? new PageDrawing() : null };

    /// <summary>The lines of the page that was written last.</summary>
    public PageLines Lines => _lines;

    /// <summary>
    /// As in Tika, a line feed ends each line and an empty line each paragraph. A word that is split over two lines is
    /// written whole, at the end of the first.
    /// </summary>
    public void Write(TextSink sink)
    {
        _lines.Arrange(Glyphs);
        sink.EndBlock();
        var lines = _lines.Lines;
        _hyphenation.Survey(_lines.Text);
        var startsInWord = false;
        for (var index = 0; index < lines.Length && !sink.IsFull; index++)
        {
            var text = _lines.TextOf(lines[index]);
            if (startsInWord && text.IndexOf(' ') is >= 0 and var space)
            {
                sink.Append(text[..space]);
                sink.EndBlock();
                text = text[(space + 1)..];
            }

            var isLast = index == lines.Length - 1;
            var end = isLast ? LineEnd.Whole : _hyphenation.Judge(_lines.Text, lines[index], lines[index + 1]);
            startsInWord = end is not LineEnd.Whole;

            // A soft hyphen at the end of a line is one that is shown.
            sink.Append(startsInWord || text[^1] == '\u00AD' ? text[..^1] : text);
            if (end is LineEnd.SplitCompound || (!startsInWord && text[^1] == '\u00AD'))
            {
                sink.Append('-');
            }

            if (!startsInWord)
            {
                sink.Append(isLast || lines[index + 1].StartsParagraph ? "\n\n" : "\n");
            }
        }
    }

    public void Dispose()
    {
        _lines.Dispose();
        Glyphs.Dispose();
    }
}
