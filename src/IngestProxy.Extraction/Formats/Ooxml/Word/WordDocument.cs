using IngestProxy.Extraction.Formats.Ooxml.Drawing;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Packaging;

namespace IngestProxy.Extraction.Formats.Ooxml.Word;

/// <summary>The parts that a document's body refers to. None is opened before it is needed.</summary>
internal sealed class WordDocument : IDisposable
{
    private Numbering? _numbering;

    public WordDocument(PackageReading reading, string main)
    {
        Reading = reading;
        Links = reading.Package.RelationshipsOf(main);

        // A truncated file may have lost its links and kept these parts.
        string PartOf(string kind) => Links.FirstOf(kind) ?? $"word/{kind}.xml";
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

    public Numbering Numbering
    {
        get
        {
            if (_numbering is not null) return _numbering;
            using var xml = Reading.Package.Read(Links.FirstOf("numbering"));
            return _numbering = new Numbering(xml);
        }
    }

    /// <summary>Writes headers or footers, each once.</summary>
    public void WriteParts(IEnumerable<string?> parts, TextSink text)
    {
        foreach (var part in parts.OfType<string>())
        {
            if (text.IsFull) return;
            using var xml = Reading.Visit(part);
            if (!xml.NextDescendant(PartReader.Document)) continue;

            new StoryReader(this, xml, StoryKind.Fixture).WriteBlocks(text);
            Graphics.Write(Reading, part);
        }
    }

    public void Dispose()
    {
        Footnotes.Dispose();
        Endnotes.Dispose();
        Comments.Dispose();
    }
}
