using IngestProxy.Extraction.Formats.Prose;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Doc;

/// <summary>
/// What only the main story has: pages, and the places of notes, comments and text boxes. The plain text gets those
/// after the body, so they are read a second time for the structure.
/// </summary>
internal sealed class MainStory(WordText document, RecordedPages pages, ExtractionContext context)
{
    private readonly TextSink _text = context.Text;
    private readonly NoteMarks _noteMarks = new();
    private (StoryWriter Writer, TextSink Sink)? _aside;

    public RecordedPages Pages => pages;

    public Anchors Anchors { get; } = new(document.File);

    public void MarkAnchored(long place)
    {
        if (Anchors.Take(place) is not var (story, range, author))
        {
            return;
        }

        if (story is Story.Footnotes or Story.Endnotes)
        {
            var mark = _noteMarks.Next(isFootnote: story is Story.Footnotes);
            _text.MarkText(mark);
            _text.MarkNoteStart();
            _text.MarkText($"{mark} ");
            Mark(range);
            _text.MarkNoteEnd();
        }
        else if (story is Story.Comments)
        {
            _text.MarkCommentStart(author);
            Mark(range);
            _text.MarkCommentEnd();
        }
        else
        {
            _text.MarkInsetStart();
            Mark(range);
            _text.MarkInsetEnd();
        }
    }

    /// <summary>Reports what had no place in the body, such as a note with a mark of the author's own.</summary>
    public void MarkRest()
    {
        if (!_text.WantsStructure || _text.IsFull)
        {
            return;
        }

        Story[] stories = [Story.TextBoxes, Story.Footnotes, Story.Comments, Story.Endnotes];
        foreach (var range in stories.SelectMany(Anchors.RestOf))
        {
            Mark(range);
        }
    }

    private void Mark((long Start, long End) range)
    {
        if (_aside is null)
        {
            var created = _text.NewAside();
            _aside = (new StoryWriter(document, created, context), created);
        }

        // Whether damage is a gap is for the plain text to say, which may end before it.
        var (gaps, (writer, sink)) = (context.Budget.Gaps, _aside.Value);
        writer.Write(range);
        context.Budget.Gaps = gaps;
        _text.MarkAside(sink);
        sink.Clear();
    }
}
