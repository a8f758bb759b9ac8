using IngestProxy.Extraction.Formats.Ooxml.Drawing;
using IngestProxy.Extraction.Formats.Prose;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Packaging;

namespace IngestProxy.Extraction.Formats.Ooxml.Word;

/// <summary>The parts that a document's body refers to. None is opened before it is needed.</summary>
internal sealed class WordDocument : IDisposable
{
    private readonly string? _stylesPart;
    private Numbering? _numbering;
    private Gaps _gapsOfNumbering;
    private ListCounter? _plainLists;
    private StyleSheet? _styles;

    /// <param name="reading">The package.</param>
    /// <param name="main">The part with the body.</param>
    /// <param name="hasStylesInMain">Whether it has the styles too, as in Word 2003.</param>
    public WordDocument(PackageReading reading, string main, bool hasStylesInMain = false)
    {
        Reading = reading;
        Links = reading.Package.RelationshipsOf(main);

        // A truncated file may have lost its links and kept these parts.
        string PartOf(string kind) => Links.FirstOf(kind) ?? $"word/{kind}.xml";
        _stylesPart = hasStylesInMain ? main : PartOf("styles");
        Fonts = new RunFonts(() => reading.Package.Read(Links.FirstOf("styles")));
        Footnotes = new NoteList(this, PartOf("footnotes"), "footnote");
        Endnotes = new NoteList(this, PartOf("endnotes"), "endnote");
        Comments = new NoteList(this, PartOf("comments"), "comment");
    }

    public PackageReading Reading { get; }

    public Relationships Links { get; }

    public RunFonts Fonts { get; }

    public NoteList Footnotes { get; }

    public NoteList Endnotes { get; }

    public NoteList Comments { get; }

    public NoteMarks NoteMarks { get; } = new();

    public StyleSheet Styles => _styles ??= Reading.ReadForStructure(_stylesPart, WordStyles.Read, out _);

    public Numbering Numbering =>
        _numbering ??= Reading.ReadForStructure(
            Links.FirstOf("numbering"),
            xml => new Numbering(xml),
            out _gapsOfNumbering
        );

    /// <summary>Counts one more item of a list, and writes its label for the plain text.</summary>
    public void WriteLabel(int list, int depth, TextSink text)
    {
        (_plainLists ??= new ListCounter(Numbering)).WriteNext(list, depth, text);
        Reading.Context.Budget.NoteGap(_gapsOfNumbering);
    }

    /// <summary>Where a link leads to, from a part or else from the body.</summary>
    public string? AddressOf(string? part, string? id) =>
        (part is null ? Links : Reading.Package.RelationshipsOf(part)).Address(id);

    /// <summary>Writes headers or footers, each once.</summary>
    public void WriteParts(IEnumerable<string?> parts, TextSink text)
    {
        foreach (var part in parts.OfType<string>())
        {
            if (text.IsFull)
            {
                return;
            }

            using var xml = Reading.Visit(part);
            if (!xml.NextDescendant(PartReader.Document))
            {
                continue;
            }

            text.MarkPlainOnlyStart();
            new StoryReader(this, xml, StoryKind.Margin).WriteBlocks(text);
            text.MarkPlainOnlyEnd();
            Reading.Text.MarkPlainOnlyStart();
            Graphics.Write(Reading, part);
            Reading.Text.MarkPlainOnlyEnd();
        }
    }

    public void Dispose()
    {
        Footnotes.Dispose();
        Endnotes.Dispose();
        Comments.Dispose();
    }
}
