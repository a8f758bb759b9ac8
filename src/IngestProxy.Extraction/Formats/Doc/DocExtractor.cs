using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Formats.Office;
using IngestProxy.Extraction.Formats.Office.Encryption;
using IngestProxy.Extraction.Formats.Prose;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Doc;

/// <summary>Reads the binary files of Word 2 to 2003 ([MS-DOC]), with their stories in Tika's order.</summary>
internal sealed class DocExtractor : IFormatExtractor
{
    // 2.3.3: six separators of notes come first, then six stories for each section. These are first, even and odd.
    private const int Separators = 6,
        StoriesOfSection = 6;
    private static readonly int[] Headers = [4, 0, 1],
        Footers = [5, 2, 3];
    private static readonly Story[] AfterMain =
    [
        Story.TextBoxes,
        Story.HeaderTextBoxes,
        Story.Footnotes,
        Story.Comments,
        Story.Endnotes,
    ];

    public void Extract(DocumentInput input, ExtractionContext context)
    {
        using var container = new CompoundFile(input, context.Budget);
        Passwords.NoteRightsManagement(container, context);
        var main = container.Names.Count > 0 ? container.Read("WordDocument") : new ByteRange(input.Bytes);
        var file = new WordFile(main, container, context);
        if (file.Key is { } key)
        {
            SummaryProperties.Read(name => key.FindInSummary(container.Read("encryption"), name), context.Metadata);
        }

        SummaryProperties.Read(container, context.Metadata);
        if (file.Version == 2)
        {
            ReadAssociatedStrings(file, context.Metadata);
        }

        if (!context.Request.Fields.NeedsText)
        {
            return;
        }

        var document = new WordText(file, container, context.Budget, context.Text.WantsPages);
        var writer = new StoryWriter(document, context.Text, context);
        var sections = file.Version == 8 ? file[WordTable.Headers] : default;
        if (sections.IsEmpty)
        {
            writer.WritePlainOnly(file.RangeOf(Story.Headers));
        }

        WriteMargins(file, sections, Headers, writer);
        WriteMain(document, writer, context);
        foreach (var story in AfterMain)
        {
            writer.WritePlainOnly(file.RangeOf(story));
        }

        WriteMargins(file, sections, Footers, writer);
        EmbeddedObjects.WriteAll(container.Storage("ObjectPool"), "_", context);
    }

    private static void WriteMain(WordText document, StoryWriter writer, ExtractionContext context)
    {
        var main = RecordedPages.Start(context.Text) is { } pages ? new MainStory(document, pages, context) : null;
        writer.Write(document.File.RangeOf(Story.Main), main);
        main?.Pages.Finish(context.Metadata.Pages);
        main?.MarkRest();
    }

    private static void WriteMargins(WordFile file, ByteRange positions, int[] kinds, StoryWriter writer)
    {
        var (start, end) = file.RangeOf(Story.Headers);
        for (var first = Separators; 4 * (first + StoriesOfSection) < positions.Length; first += StoriesOfSection)
        {
            foreach (var index in kinds.Select(kind => first + kind))
            {
                var from = positions.U32(4 * index);
                var to = positions.U32(4 * (index + 1));
                writer.WritePlainOnly((start + from, Math.Min(end, start + to)));
            }
        }
    }

    // Word 2 is older than property sets. It keeps the same facts in a list of counted strings (2.9.277).
    private static void ReadAssociatedStrings(WordFile file, DocumentMetadata metadata)
    {
        var rest = file[WordTable.Associated].Cut(2);
        var encoding = file.FindEncoding();
        foreach (
            var field in new Field?[]
            {
                null,
                null,
                Field.Title,
                null,
                Field.Keywords,
                Field.Comments,
                Field.Author,
                Field.Modifier,
            }
        )
        {
            if (field is not null)
            {
                metadata.Set(field.Value, encoding.GetString(rest.Cut(1, rest.U8(0)).Span));
            }

            rest = rest.Cut(1 + rest.U8(0));
        }

        metadata.ListFields();
    }
}
