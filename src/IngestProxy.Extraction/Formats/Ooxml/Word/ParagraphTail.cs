using System.Globalization;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Ooxml.Word;

/// <summary>What is anchored inside a paragraph and written after it, so that its sentences stay whole. The labels are Tika's.</summary>
internal sealed class ParagraphTail(WordDocument document)
{
    private TextSink? _removed, _comments, _notes, _boxes;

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

    /// <summary>Marks the note's place in <paramref name="text"/>, and keeps the note.</summary>
    public void AddNote(bool isFootnote, int id, NoteList.Note? note, TextSink text)
    {
        var number = id.ToString(CultureInfo.InvariantCulture);
        text.Append(isFootnote ? $"[footnoteRef:{number}]" : $"[endnoteRef:{number}]");
        if (note is null) return;
        _notes ??= document.Reading.NewAside();
        _notes.Append($" [{number}: ");
        note.WriteTo(_notes);
        _notes.Append("] ");
    }

    public void AddComment(NoteList.Note? comment)
    {
        if (comment is null) return;
        _comments ??= document.Reading.NewAside();
        _comments.Append($"\tComment by {comment.Author}: ");
        comment.WriteTo(_comments);
    }

    /// <summary>Ends the paragraph, and leaves this tail empty for the next.</summary>
    public void MoveTo(TextSink text)
    {
        _readings?.MoveTo(text);
        if (_removed?.Length > 0) text.Append('\t');
        text.AppendAside(_removed);
        text.AppendAside(_comments);
        text.AppendAside(_notes);
        if (_notes is not null) text.EndBlock();

        // Tika puts the paragraph's own line feed after its text boxes, which joins its last word to their first.
        text.EndBlock();
        text.AppendAside(_boxes);
        if (Section is not null) document.WriteParts(Section.Footers, text);
        _removed = _comments = _notes = _boxes = null;
        (Section, IsDropCap) = (null, false);
    }
}
