using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Formats.Prose;

namespace IngestProxy.Extraction.Formats.Doc;

/// <summary>
/// The places in the main story at which notes, comments and text boxes belong, and sections end ([MS-DOC] 2.8).
/// </summary>
internal sealed class Anchors
{
    // The lengths of what the tables say of each place.
    private const int NoteData = 2,
        CommentData = 30,
        ShapeData = 26,
        TextBoxData = 22,
        SectionData = 12;

    private readonly WordFile _file;
    private readonly Dictionary<long, Anchored> _byPlace = [];
    private readonly Dictionary<long, PageBreakKind> _sectionEnds = [];
    private readonly List<Anchored> _taken = [];

    public Anchors(WordFile file)
    {
        _file = file;
        if (file.Version < 8)
        {
            return;
        }

        AddNotes(Story.Footnotes, file[WordTable.FootnotePlaces], file[WordTable.FootnoteTexts], NoteData);
        AddNotes(Story.Endnotes, file[WordTable.EndnotePlaces], file[WordTable.EndnoteTexts], NoteData);
        AddNotes(Story.Comments, file[WordTable.CommentPlaces], file[WordTable.CommentTexts], CommentData);
        AddTextBoxes(file[WordTable.ShapePlaces], file[WordTable.TextBoxTexts]);
        AddSections(file[WordTable.Sections]);
    }

    /// <returns>What belongs at a place, once.</returns>
    public Anchored? Take(long place)
    {
        if (!_byPlace.Remove(place, out var anchored))
        {
            return null;
        }

        _taken.Add(anchored);
        return anchored;
    }

    /// <returns>How the next section starts, if the character at this place ends one.</returns>
    public PageBreakKind? SectionAfter(long place) => _sectionEnds.TryGetValue(place + 1, out var kind) ? kind : null;

    /// <summary>The stretches of a story for which no place has been met.</summary>
    public IEnumerable<(long Start, long End)> RestOf(Story story)
    {
        var (start, end) = _file.RangeOf(story);
        foreach (var taken in _taken.Where(taken => taken.Story == story).OrderBy(taken => taken.Range.Start))
        {
            if (start < taken.Range.Start)
            {
                yield return (start, taken.Range.Start);
            }

            start = taken.Range.End;
        }

        if (start < end)
        {
            yield return (start, end);
        }
    }

    // 2.2.2: such a table has one place more than it has entries, and then the data of each.
    private static int CountOf(ByteRange table, int dataLength) => Math.Max(0, (table.Length - 4) / (4 + dataLength));

    private static ByteRange DataOf(ByteRange table, int dataLength, int index) =>
        table.Cut((4L * (CountOf(table, dataLength) + 1)) + ((long)dataLength * index), dataLength);

    // They end where the places stop rising, so that no two overlap.
    private IEnumerable<(long Start, long End)> RangesOf(Story story, ByteRange places, int count)
    {
        var (start, end) = _file.RangeOf(story);
        return Enumerable
            .Range(0, count)
            .Select(index => (Start: start + places.U32(4L * index), End: start + places.U32(4L * (index + 1))))
            .TakeWhile(range => range.Start <= range.End && range.End <= end);
    }

    private void AddNotes(Story story, ByteRange places, ByteRange texts, int dataLength)
    {
        const int AuthorAt = 20;
        var authors = story is Story.Comments ? ReadAuthors() : [];
        foreach (var (index, range) in RangesOf(story, texts, CountOf(places, dataLength)).Index())
        {
            var author = authors.ElementAtOrDefault(DataOf(places, dataLength, index).U16(AuthorAt));
            _byPlace[places.U32(4L * index)] = new Anchored(story, range, author);
        }
    }

    private List<string> ReadAuthors()
    {
        List<string> authors = [];
        var rest = _file[WordTable.CommentAuthors];
        for (; !rest.IsEmpty && authors.Count <= ushort.MaxValue; rest = rest.Cut(2 + (2 * rest.U16(0))))
        {
            authors.Add(rest.Cut(2, 2 * rest.U16(0)).Utf16());
        }

        return authors;
    }

    // A text box names its shape, and the shape has a place.
    private void AddTextBoxes(ByteRange shapes, ByteRange texts)
    {
        const int ShapeIdAt = 14;
        Dictionary<int, long> places = [];
        for (var index = 0; index < CountOf(shapes, ShapeData); index++)
        {
            places[DataOf(shapes, ShapeData, index).I32(0)] = shapes.U32(4L * index);
        }

        foreach (var (index, range) in RangesOf(Story.TextBoxes, texts, CountOf(texts, TextBoxData)).Index())
        {
            var shape = DataOf(texts, TextBoxData, index).I32(ShapeIdAt);
            if (places.TryGetValue(shape, out var place))
            {
                _byPlace.TryAdd(place, new Anchored(Story.TextBoxes, range, null));
            }
        }
    }

    private void AddSections(ByteRange sections)
    {
        // The modifiers of a section are a few hundred bytes long.
        const int LongestProperties = 1024;
        for (var index = 1; index < CountOf(sections, SectionData); index++)
        {
            var properties = _file.Main.Cut(DataOf(sections, SectionData, index).U32(2), LongestProperties);
            var start = Sprms.Find(properties.Cut(2, properties.U16(0)), Sprms.SectionStart)?.U8(0);
            _sectionEnds[sections.U32(4L * index)] = start switch
            {
                0 or 1 => PageBreakKind.None,
                3 => PageBreakKind.ToEvenPage,
                4 => PageBreakKind.ToOddPage,
                _ => PageBreakKind.Forced,
            };
        }
    }

    internal sealed record Anchored(Story Story, (long Start, long End) Range, string? Author);
}
