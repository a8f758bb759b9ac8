using System.Buffers;
using System.Runtime.InteropServices;

namespace IngestProxy.Extraction.Structure.Building;

/// <summary>Collects the text of one <see cref="BlockLine"/> after another, with its links and pages.</summary>
internal sealed class LineBuilder
{
    private static readonly SearchValues<char> PrintableAsciiAndTab = SearchValues.Create([
        .. Enumerable.Range(' ', '~' - ' ' + 1).Select(code => (char)code),
        '\t',
    ]);

    private static readonly SearchValues<string> SpareSpaces = SearchValues.Create(
        ["  ", " \t", "\t "],
        StringComparison.Ordinal
    );

    private readonly ArrayBufferWriter<char> _text = new();
    private readonly List<Link> _links = [];
    private readonly List<PageBreak> _pageBreaks = [];
    private int _firstPage;
    private int _lastPage;
    private int _tabs;
    private bool _needsSpace;

    public int Length => _text.WrittenCount;

    /// <summary>
    /// In a row, the column of the next word. The tabs before that column are written only once a word comes.
    /// </summary>
    public int Column { get; set; }

    /// <summary>Keeps the next word apart from the last.</summary>
    public void Separate() => _needsSpace = true;

    /// <summary>Adds text in which each run of white space counts as one space.</summary>
    public void Append(ReadOnlySpan<char> text, int page, string? address = null)
    {
        var words = text.TrimStart();
        _needsSpace |= words.Length < text.Length;
        if (words.IsEmpty)
        {
            return;
        }

        WriteSeparator();
        NotePage(page);
        var start = Length;
        WriteCollapsed(words.TrimEnd());
        _needsSpace = char.IsWhiteSpace(words[^1]);
        if (address is not null)
        {
            NoteLink(start, address);
        }
    }

    /// <summary>Adds another line, apart from what is before and after it.</summary>
    public void Append(BlockLine line)
    {
        Separate();
        Append($"{line.Number} ", line.Page);
        var copiedUpTo = 0;
        foreach (var link in line.Links)
        {
            Append(line.Text.AsSpan(copiedUpTo..link.Start), line.Page);
            Append(line.Text.AsSpan(link.Start..link.End), line.Page, link.Address);
            copiedUpTo = link.End;
        }

        Append(line.Text.AsSpan(copiedUpTo), line.Page);
        if (line.PageBreaks is [.., var last] && last.Page != _lastPage && Length > 0)
        {
            _lastPage = last.Page;
            _pageBreaks.Add(new PageBreak(Length - 1, last.Page));
        }

        Separate();
    }

    /// <summary>Adds the first cells of a row at once, with tabs between them, if they need no change.</summary>
    public bool TryAppendCells(ReadOnlySpan<char> cells, int page)
    {
        var needsChange =
            cells.ContainsAnyExcept(PrintableAsciiAndTab)
            || cells is [' ', ..] or [.., ' ' or '\t'] or []
            || (cells.Contains(' ') && cells.ContainsAny(SpareSpaces));
        if (needsChange || Length > 0)
        {
            return false;
        }

        NotePage(page);
        _text.Write(cells);
        _tabs = cells.Count('\t');
        Column = _tabs;
        return true;
    }

    /// <summary>Adds text with its white space as it is.</summary>
    public void AppendVerbatim(ReadOnlySpan<char> text, int page)
    {
        if (text.IsEmpty)
        {
            return;
        }

        NotePage(page);
        _text.Write(text);
    }

    /// <summary>Takes the line, and starts the next.</summary>
    /// <returns>Null if the line has no text.</returns>
    public BlockLine? Take()
    {
        BlockLine? line = null;
        if (Length > 0)
        {
            line = new BlockLine(_text.WrittenSpan.ToString(), _firstPage)
            {
                Links = [.. _links],
                PageBreaks = [.. _pageBreaks],
            };
        }

        _text.ResetWrittenCount();
        _links.Clear();
        _pageBreaks.Clear();
        Column = 0;
        _tabs = 0;
        _needsSpace = false;
        return line;
    }

    private void WriteSeparator()
    {
        if (_tabs < Column)
        {
            _text.GetSpan(Column - _tabs)[..(Column - _tabs)].Fill('\t');
            _text.Advance(Column - _tabs);
            _tabs = Column;
        }
        else if (_needsSpace && Length > 0)
        {
            _text.Write(" ");
        }
    }

    private void WriteCollapsed(ReadOnlySpan<char> words)
    {
        var isPrintableAscii = !words.ContainsAnyExceptInRange(' ', '~');
        if (isPrintableAscii && !words.Contains("  ", StringComparison.Ordinal))
        {
            _text.Write(words);
            return;
        }

        var room = _text.GetSpan(words.Length);
        var count = 0;
        foreach (var character in words)
        {
            if (!char.IsWhiteSpace(character))
            {
                room[count++] = character;
            }
            else if (room[count - 1] != ' ')
            {
                room[count++] = ' ';
            }
        }

        _text.Advance(count);
    }

    private void NotePage(int page)
    {
        var isFirstText = Length == _tabs;
        if (isFirstText)
        {
            _firstPage = page;
        }
        else if (page != _lastPage)
        {
            _pageBreaks.Add(new PageBreak(Length, page));
        }

        _lastPage = page;
    }

    private void NoteLink(int start, string address)
    {
        var continuesLast =
            _links is [.., var last] && last.Address == address && _text.WrittenSpan[last.End..start] is "" or " ";
        if (continuesLast)
        {
            CollectionsMarshal.AsSpan(_links)[^1] = _links[^1] with { End = Length };
        }
        else
        {
            _links.Add(new Link(start, Length, address));
        }
    }
}
