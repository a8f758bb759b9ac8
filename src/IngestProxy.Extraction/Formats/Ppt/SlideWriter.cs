using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Ppt;

/// <summary>
/// Writes a slide as Tika does: what its master shows, its shapes, footer, comments and objects, then its notes.
/// </summary>
internal sealed class SlideWriter(PersistObjects persisted, ExtractionContext context)
{
    // [MS-PPT] 2.4.15: the margins of slides and of notes, and the flag that shows each string of theirs.
    private const int SlideMargins = 3,
        NotesMargins = 4;
    private const int SlideName = 3,
        LinkTarget = 1;
    private static readonly (int Instance, int Flag)[] MarginStrings = [(1, 0x10), (0, 0x04), (2, 0x20)];

    private readonly TextSink _text = context.Text;
    private readonly PptFonts _fonts = new(persisted.Document);
    private readonly PptObjects _objects = new(persisted);
    private readonly Dictionary<int, ListedSlide> _masters = ById(persisted, SlideList.Masters),
        _notes = ById(persisted, SlideList.Notes);
    private readonly Dictionary<int, SlideShapes?> _masterShapes = [];
    private readonly Dictionary<int, string> _addresses = context.Text.WantsStructure
        ? Addresses(persisted.Document)
        : [];
    private readonly PptRecord _slideMargins = persisted.Document.Child(PptType.Margins, SlideMargins);
    private readonly PptRecord _notesMargins = persisted.Document.Child(PptType.Margins, NotesMargins);

    public void Write(PptRecord slide, List<SlideText> outline)
    {
        context.Budget.ReportProgress();
        var links = slide.Child(PptType.SlideAtom).Data;
        _text.MarkSectionStart();
        _text.MarkPlainOnlyStart();
        MasterShapes(links.I32(12))?.Write(_text, _addresses);
        _text.MarkPlainOnlyEnd();

        var shapes = new SlideShapes(slide, outline, _fonts);
        WritePage(shapes, slide.Child(PptType.Margins) is { Exists: true } own ? own : _slideMargins);
        var hasTitle = shapes.Texts.Exists(text => text.IsTitle && !string.IsNullOrWhiteSpace(text.Text));
        if (!hasTitle && _text.WantsStructure)
        {
            _text.MarkTitle(slide.Child(PptType.String, SlideName).Text);
        }

        WriteComments(slide);
        foreach (var id in shapes.Objects)
        {
            _objects.Write(id, context);
        }

        if (_notes.Remove(links.I32(16), out var notes))
        {
            WritePage(new SlideShapes(persisted[notes.PersistId], notes.Outline, _fonts), _notesMargins);
        }

        _text.EndBlock();
    }

    private static Dictionary<int, ListedSlide> ById(PersistObjects persisted, int kind) =>
        SlideList.Read(persisted.Document, kind).DistinctBy(slide => slide.Id).ToDictionary(slide => slide.Id);

    // 2.10.16
    private static Dictionary<int, string> Addresses(PptRecord document)
    {
        Dictionary<int, string> addresses = [];
        foreach (var link in document.Child(PptType.ObjectList).Children.Where(link => link.Type == PptType.Hyperlink))
        {
            addresses[link.Child(PptType.HyperlinkAtom).Data.I32(0)] = link.Child(PptType.String, LinkTarget).Text;
        }

        return addresses;
    }

    private SlideShapes? MasterShapes(int id)
    {
        if (_masterShapes.TryGetValue(id, out var known))
        {
            return known;
        }

        return _masterShapes[id] = _masters.TryGetValue(id, out var master)
            ? new SlideShapes(persisted[master.PersistId], master.Outline, _fonts, isMaster: true)
            : null;
    }

    private void WritePage(SlideShapes shapes, PptRecord margins)
    {
        shapes.Write(_text, _addresses);
        _text.MarkPlainOnlyStart();
        var shown = margins.Child(PptType.MarginsAtom).Data.U16(2);
        if ((shown & 1) == 0)
        {
            shown &= ~0x04; // A fixed date shows only where a date does.
        }

        foreach (var (instance, flag) in MarginStrings)
        {
            var text = margins.Child(PptType.String, instance).Text;
            if ((shown & flag) != 0 && !shapes.Texts.Exists(own => own.Text == text))
            {
                _text.AppendParagraphs(text);
            }
        }

        _text.MarkPlainOnlyEnd();
    }

    // 2.5.25: comments came after the format was fixed, so they hide in a tag.
    private void WriteComments(PptRecord slide)
    {
        var records = slide.Child(PptType.Tags).Children.SelectMany(tag => tag.Child(PptType.TagData).Children);
        foreach (var comment in records.Where(record => record.Type == PptType.Comment))
        {
            string Part(int instance) => comment.Child(PptType.String, instance).Text;
            var author = Part(2) is "" ? Part(0) : $"{Part(0)} ({Part(2)})";
            _text.AppendParagraphs(author is "" ? Part(1) : $"{author} - {Part(1)}");
        }
    }
}
