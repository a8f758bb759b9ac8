namespace IngestProxy.Extraction.Structure.Writing;

/// <summary>Writes a line in parts where it has no room as a whole.</summary>
internal sealed class LineCutter(PlacedLine whole)
{
    private readonly Block _block = whole.Block;
    private readonly BlockLine _line = whole.Line;
    private int _start;
    private int _column;

    public bool IsDone { get; private set; }

    /// <summary>Whether the last part ended where a sentence does.</summary>
    public bool IsAtSentenceStart { get; private set; } = true;

    public int NextWordLength()
    {
        var length = _line.Text.AsSpan(_start).IndexOfAny(' ', '\t');
        return length < 0 ? _line.Text.Length - _start : length;
    }

    /// <summary>Adds all that is left of the line, or nothing.</summary>
    public PlacedLine? AppendRest(MarkdownBuilder output) =>
        _line.Text.Length - _start <= output.Room
            ? TryAppend(output, _line.Text.Length, PartForm.Original, BreakKind.Sentence)
            : null;

    /// <summary>Adds the longest next part that fits and ends at this kind of break.</summary>
    /// <returns>The part that was added; null if none fits.</returns>
    public PlacedLine? AppendPart(MarkdownBuilder output, BreakKind kind, PartForm form = PartForm.Original)
    {
        // Escapes and links make the Markdown longer than its text, so the longest part is found by a binary search.
        var fits = _start;
        var tooLong = (int)Math.Min(_line.Text.Length, (long)_start + output.Room) + 1;
        var best = _start;
        for (var limit = tooLong - 1; limit > fits; limit = fits + ((tooLong - fits) / 2))
        {
            var end = TextBreaks.Last(_line.Text, best, limit, kind);
            if (end == best || Fits(output, end, form))
            {
                fits = limit;
                best = end;
            }
            else
            {
                tooLong = end;
            }
        }

        return best > _start ? TryAppend(output, best, form, kind) : null;
    }

    private bool Fits(MarkdownBuilder output, int end, PartForm form)
    {
        var before = output.Save();
        var part = PartUpTo(end, form);
        var fits = output.TryAppend(part);
        output.Restore(before);
        return fits;
    }

    private PlacedLine? TryAppend(MarkdownBuilder output, int end, PartForm form, BreakKind kind)
    {
        var part = PartUpTo(end, form);
        if (!output.TryAppend(part))
        {
            return null;
        }

        var next = TextBreaks.SkipSpace(_line.Text, end);
        _column += _line.Text.AsSpan(_start..next).Count('\t');
        _start = next;
        IsDone = next == _line.Text.Length;
        IsAtSentenceStart = IsDone || kind <= BreakKind.FullStop;
        return part;
    }

    private PlacedLine PartUpTo(int end, PartForm form)
    {
        var part = _line.Slice(_start, end);
        if (form is not PartForm.Original)
        {
            part = part with { Links = [] };
        }

        if (form is PartForm.Paragraph)
        {
            var line = _start > 0 ? part with { Number = null } : part;
            return (whole with { Line = line }).AsWords();
        }

        // The rest of an item is no further item, and the rest of a row keeps its columns.
        if (_start > 0 && _block.Kind is BlockKind.List)
        {
            return PlacedLine.Paragraph(part, _block.File);
        }

        return whole with
        {
            Line = _block.Kind is BlockKind.Table && _column > 0 ? Indent(part, _column) : part,
        };
    }

    private static BlockLine Indent(BlockLine row, int columns) =>
        row with
        {
            Text = new string('\t', columns) + row.Text,
            Links = Array.ConvertAll(row.Links, link => new Link(
                link.Start + columns,
                link.End + columns,
                link.Address
            )),
        };
}

/// <summary>How a part of a line is written. The later forms give up markup that leaves no room for a word.</summary>
internal enum PartForm
{
    Original,
    WithoutLinks,
    Paragraph,
}
