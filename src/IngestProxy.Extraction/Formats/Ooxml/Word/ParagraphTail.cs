using System.Globalization;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Ooxml.Word;

/// <summary>
/// What is anchored inside a paragraph and written after it, so that its sentences stay whole. The labels are Tika's.
/// </summary>
internal sealed class ParagraphTail(WordDocument document)
{
    private TextSink? _removed,
        _comments,
        _notes,
        _boxes;

    private Aside? _readings;

    /// <summary>
    /// Whether the paragraph is only the large first letter of the next, with which it shares this tail.
    /// </summary>
    public bool IsDropCap { get; set; }

    public Aside Readings => _readings ??= Aside.ForReadings(document.Reading.Context.Request.MaxChars);

    /// <summary>The section that ends with this paragraph.</summary>
    public Section? Section { get; set; }

    /// <summary>Text that a tracked change deletes or moves away.</summary>
    public TextSink Removed => _removed ??= document.Reading.NewAside();

    public TextSink Boxes => _boxes ??= document.Reading.NewAside();

    public long BoxesLength => _boxes?.Length ?? 0;

    /// <summary>Whether a tracked change removes what is being read, and with it all that is anchored there.</summary>
    public bool IsInRemoval { get; set; }

    /// <summary>Marks the note's place in <paramref name="text"/>, and keeps the note.</summary>
    public void AddNote(NoteReference reference, NoteList.Note? note, TextSink text)
    {
        var number = reference.Id.ToString(CultureInfo.InvariantCulture);
        text.AppendPlainOnly(reference.IsFootnote ? $"[footnoteRef:{number}]" : $"[endnoteRef:{number}]");
        if (note is null)
        {
            return;
        }

        var isNumbered = text.WantsStructure && !reference.HasOwnMark && !IsInRemoval;
        var mark = isNumbered ? document.NoteMarks.Next(reference.IsFootnote) : "";
        text.MarkText(mark);
        var notes = StartAnchored(_notes ??= document.Reading.NewAside());
        notes.AppendPlainOnly($" [{number}: ");
        notes.MarkNoteStart();
        notes.MarkText($"{mark} ");
        notes.AppendAside(note.Blocks, trimsEnd: true);
        notes.MarkNoteEnd();
        notes.AppendPlainOnly("] ");
        EndAnchored(notes);
    }

    public void AddComment(NoteList.Note? comment)
    {
        if (comment is null)
        {
            return;
        }

        _comments ??= document.Reading.NewAside();
        _comments.AppendPlainOnly($"\tComment by {comment.Author}: ");
        _comments.MarkCommentStart(comment.Author);
        _comments.AppendAside(comment.Blocks, trimsEnd: true);
        _comments.MarkCommentEnd();
    }

    /// <summary>Call around what is written to an aside of this tail.</summary>
    public TextSink StartAnchored(TextSink aside)
    {
        if (IsInRemoval)
        {
            aside.MarkPlainOnlyStart();
        }

        return aside;
    }

    public void EndAnchored(TextSink aside)
    {
        if (IsInRemoval)
        {
            aside.MarkPlainOnlyEnd();
        }
    }

    /// <summary>Ends the paragraph, and leaves this tail empty for the next.</summary>
    public void MoveTo(TextSink text)
    {
        _readings?.MoveTo(text);
        if (_removed is not null)
        {
            text.MarkPlainOnlyStart();
            if (_removed.Length > 0)
            {
                text.Append('\t');
            }

            text.AppendAside(_removed);
            text.MarkPlainOnlyEnd();
        }

        text.AppendAside(_comments);
        text.AppendAside(_notes);
        if (_notes is not null)
        {
            text.EndBlock();
        }

        // Tika puts the paragraph's own line feed after its text boxes, which joins its last word to their first.
        text.EndBlock();
        text.AppendAside(_boxes);
        if (Section is not null)
        {
            document.WriteParts(Section.Footers, text);
        }

        _removed = _comments = _notes = _boxes = null;
        Section = null;
        IsDropCap = false;
    }
}
