namespace IngestProxy.Extraction.Output;

// This part has the events. A method whose name starts with "Mark" adds nothing to the plain text. The others add
// Tika's separators.
internal sealed partial class TextSink
{
    public const int NoPage = 0;
    public const int NoFile = -1;

    /// <summary>False if work that only finds headings, tables and the like can be spared.</summary>
    public bool WantsStructure => log is { KeepsBlocks: true };

    /// <summary>False if work that only finds the starts of pages can be spared.</summary>
    public bool WantsPages => log is not null;

    /// <summary>Ends the open block, which is a paragraph unless it has been marked as something else.</summary>
    public void EndBlock()
    {
        Append('\n');
        Add(EventKind.BlockEnd);
    }

    /// <summary>Writes a whole block, unless the text is null or empty.</summary>
    public void AppendBlock(string? text)
    {
        if (string.IsNullOrEmpty(text))
        {
            return;
        }

        Append(text);
        EndBlock();
    }

    /// <summary>Starts a new line within the open block.</summary>
    public void BreakLine() => Append('\n');

    public void MarkBlockEnd() => Add(EventKind.BlockEnd);

    /// <summary>Ends the open block if it has text. If not, it stays open as the kind that it was marked as.</summary>
    public void MarkBlockBoundary() => Add(EventKind.BlockBoundary);

    /// <summary>Starts a section, to which no earlier heading applies, as at the start of a slide.</summary>
    public void MarkSectionStart() => Add(EventKind.SectionStart);

    /// <summary>
    /// The text up to <see cref="MarkTitleEnd"/> is the outermost heading of the open section, and stands first in it.
    /// </summary>
    public void MarkTitleStart() => Add(EventKind.TitleStart);

    public void MarkTitleEnd() => Add(EventKind.TitleEnd);

    /// <summary>Makes the open block a heading. The outermost level is 1.</summary>
    public void MarkHeading(int level) => Add(EventKind.Heading, level);

    /// <summary>Makes the open block an item of a list. Call it before the item's text.</summary>
    /// <param name="depth">How deeply the list is nested. The outermost is 0.</param>
    /// <param name="label">
    /// The item's label, such as <c>3.</c> or <c>(b)</c>. A label without a letter or a digit is a bullet.
    /// </param>
    public void MarkListItem(int depth, ReadOnlySpan<char> label = default) => Add(EventKind.ListItem, depth, label);

    /// <summary>Makes the open block keep its white space. Call it before the block's text.</summary>
    /// <param name="continuesLast">Whether the block joins a preformatted block straight before it.</param>
    public void MarkPreformatted(bool continuesLast = false) => Add(EventKind.Preformatted, continuesLast ? 1 : 0);

    /// <summary>Makes the text up to <see cref="MarkLinkEnd"/> a link, if it goes to the web or to a mailbox.</summary>
    public void MarkLinkStart(ReadOnlySpan<char> address) => Add(EventKind.LinkStart, text: address);

    public void MarkLinkEnd() => Add(EventKind.LinkEnd);

    /// <summary>The blocks up to <see cref="MarkNoteEnd"/> are a footnote, and follow the body of their page.</summary>
    public void MarkNoteStart() => Add(EventKind.NoteStart);

    public void MarkNoteEnd() => Add(EventKind.NoteEnd);

    /// <summary>The blocks up to <see cref="MarkInsetEnd"/>, such as a text box's, follow the open block.</summary>
    public void MarkInsetStart() => Add(EventKind.InsetStart);

    public void MarkInsetEnd() => Add(EventKind.InsetEnd);

    /// <summary>
    /// The blocks up to <see cref="MarkCommentEnd"/> follow the open block, and are never part of a cell.
    /// </summary>
    public void MarkCommentStart(string? author = null)
    {
        Add(EventKind.CommentStart);
        if (!string.IsNullOrWhiteSpace(author))
        {
            MarkText($"{author.Trim()}: ");
        }
    }

    public void MarkCommentEnd() => Add(EventKind.CommentEnd);

    /// <summary>
    /// Only the plain text gets what is reported up to <see cref="MarkPlainOnlyEnd"/>, such as a running header or
    /// deleted text. Pages and embedded files still count. These stretches may nest.
    /// </summary>
    public void MarkPlainOnlyStart() => Add(EventKind.PlainOnlyStart);

    /// <summary>
    /// Like <see cref="MarkPlainOnlyStart"/>, but the files that are embedded in the stretch are plain only too.
    /// </summary>
    public void MarkPlainOnlyStartWithFiles() => Add(EventKind.PlainOnlyStart, 1);

    public void MarkPlainOnlyEnd() => Add(EventKind.PlainOnlyEnd);

    public void AppendPlainOnly(ReadOnlySpan<char> text)
    {
        MarkPlainOnlyStart();
        Append(text);
        MarkPlainOnlyEnd();
    }

    /// <summary>
    /// Writes a line that only the plain text gets, such as a file's name, unless the text is null or empty.
    /// </summary>
    public void AppendPlainOnlyLine(string? text)
    {
        MarkPlainOnlyStart();
        AppendBlock(text);
        MarkPlainOnlyEnd();
    }

    /// <summary>Adds characters to the open block that the plain text does not get, or gets in another place.</summary>
    public void MarkText(ReadOnlySpan<char> text)
    {
        if (!text.IsEmpty)
        {
            Add(EventKind.StructureOnlyText, text: text);
        }
    }

    public void MarkCheckBox(bool isChecked) => MarkText(isChecked ? " [x] " : " [ ] ");

    /// <summary>
    /// Gives what follows to a page, slide or sheet, of which the first is 1, or to <see cref="NoPage"/>. A block or a
    /// table that is open goes on.
    /// </summary>
    public void MarkPage(int number) => Add(EventKind.PageStart, number);

    /// <summary>
    /// Starts a page whose number is not known yet, and which has none until <see cref="NumberPage"/>.
    /// </summary>
    /// <param name="length">Where in the plain text the page starts, which must not be before the last page.</param>
    public TextPosition MarkUnnumberedPage(int length)
    {
        var start = Position with { Length = length };
        log?.Add(length, EventKind.PageStart, NoPage);
        return start;
    }

    public void NumberPage(TextPosition start, int number) => log?.Renumber(start.EventCount, number);

    /// <summary>
    /// Removes the numbers of the pages from a position on, for a file whose page breaks have turned out to be
    /// incomplete.
    /// </summary>
    public void ForgetPagesFrom(TextPosition start) => log?.ForgetPages(start.EventCount);

    /// <summary>
    /// Starts the text of an embedded file, or with <see cref="NoFile"/>, of a piece of the open file.
    /// </summary>
    public void MarkFileStart(int index) => Add(EventKind.FileStart, index);

    /// <summary>Ends an embedded file, and all that it has left open.</summary>
    public void MarkFileEnd() => Add(EventKind.FileEnd);

    private void Add(EventKind kind, int number = 0, ReadOnlySpan<char> text = default) =>
        log?.Add(_text.Length, kind, number, text);
}
