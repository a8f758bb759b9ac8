using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Formats.Office;
using IngestProxy.Extraction.Formats.Office.Encryption;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Ppt;

/// <summary>Reads the binary files of PowerPoint 97 to 2003 ([MS-PPT]).</summary>
internal sealed class PptExtractor : IFormatExtractor
{
    public void Extract(DocumentInput input, ExtractionContext context)
    {
        using var file = new CompoundFile(input, context.Budget);
        Passwords.NoteRightsManagement(file, context);

        // A file saved for both 95 and 97 has the newer form there.
        var storage = file.Storage("PP97_DUALSTORAGE") ?? file;
        var stream = storage.Read("PowerPoint Document");
        var persisted = new PersistObjects(stream, storage.Read("Current User"), context);
        if (persisted.Key is { } key)
        {
            SummaryProperties.Read(name => key.FindInSummary(file.Read("EncryptedSummary"), name), context.Metadata);
        }

        SummaryProperties.Read(file, context.Metadata);

        if (persisted.Document.Type != PptType.Document)
        {
            context.Budget.NoteGap(Gaps.Damaged);
            Salvage(stream, new SlideWriter(persisted, context), context);
            return;
        }

        var slides = SlideList.Read(persisted.Document, SlideList.Slides);
        context.Metadata.Pages = slides.Count;
        if (!context.Request.Fields.NeedsText)
        {
            return;
        }

        var writer = new SlideWriter(persisted, context);
        foreach (
            var (index, slide) in slides
                .Index()
                .DistinctBy(slide => slide.Item.PersistId)
                .TakeWhile(_ => !context.Text.IsFull)
        )
        {
            context.StartPage(index + 1);
            var page = persisted[slide.PersistId];
            if (page.Type != PptType.Slide || page.IsCutOff)
            {
                context.Budget.NoteGap(Gaps.Damaged);
            }

            writer.Write(page, slide.Outline);
        }
    }

    // The directory comes last, so a truncated file has none. What is left is the outline, and the pages in their
    // stored order.
    private static void Salvage(ByteRange stream, SlideWriter writer, ExtractionContext context)
    {
        var document = PptRecord.In(stream).LastOrDefault(record => record.Type == PptType.Document);
        var outline = SlideList.Read(document, SlideList.Slides).SelectMany(slide => slide.Outline);
        foreach (var text in outline)
        {
            context.Text.AppendParagraphs(text.Text);
        }

        // The notes page that belongs to no slide is the master of the others.
        var pages = PptRecord
            .In(stream)
            .Where(record =>
                record.Type == PptType.Slide
                || (record.Type == PptType.Notes && record.Children.FirstOrDefault().Data.I32(0) > 0)
            );
        var before = context.Text.Length;
        foreach (var page in pages.TakeWhile(_ => !context.Text.IsFull))
        {
            writer.Write(page, []);
        }

        if (!document.Exists && context.Text.Length == before)
        {
            throw new InvalidDataException("its slides cannot be found: it is damaged, or older than PowerPoint 97.");
        }
    }
}
