using IngestProxy.Extraction.Formats.Ooxml.Drawing;
using IngestProxy.Extraction.Markup;

namespace IngestProxy.Extraction.Formats.Ooxml.Word;

/// <summary>
/// Reads docx and its variants (ECMA-376 Part 1, 17), in Tika's order: headers, body, graphics, footers.
/// </summary>
internal sealed class WordExtractor() : PackageExtractor("word/document.xml")
{
    protected override void Read(PackageReading reading, string main)
    {
        if (!reading.Context.Request.Fields.NeedsText)
        {
            return;
        }

        var text = reading.Text;
        var start = text.Length;
        using var document = new WordDocument(reading, main);
        using var xml = reading.Visit(main);
        if (!xml.NextDescendant(PartReader.Document))
        {
            throw Unreadable("document");
        }

        // The last section's headers come first, but only the end of the body says which they are.
        // A file that is imported into the body cannot be set aside, so then all headers come first.
        var importsFiles = document.Links.FirstOf("aFChunk") is not null;
        if (importsFiles)
        {
            document.WriteParts(document.Links.PartsOf("header"), text);
        }

        var body = importsFiles || document.Links.FirstOf("header") is null ? text : reading.NewAside();
        var story = new StoryReader(document, xml, StoryKind.Body);
        story.WriteBody(body, () => PackageProperties.StatedPages(reading));

        var last = story.LastSection ?? Section.OfAll(document.Links);
        document.WriteParts(last.Headers, text);
        if (body != text)
        {
            text.AppendAside(body);
        }

        Graphics.Write(reading, main);
        document.WriteParts(last.Footers, text);
        if (!story.HasText)
        {
            WriteBuildingBlocks(document);
        }

        if (xml.IsDamaged && text.Length == start)
        {
            throw Unreadable("document");
        }
    }

    // 17.12. They show on no page, so they count only in a template that is nothing but a store of them. Placeholders
    // never do.
    private static void WriteBuildingBlocks(WordDocument document)
    {
        var text = document.Reading.Text;
        var part = document.Links.FirstOf("glossaryDocument");
        using var xml = document.Reading.Visit(part);
        var blocks = new StoryReader(document, xml, StoryKind.BuildingBlock, part);
        var placeholder = false;
        while (!text.IsFull && xml.NextDescendant(PartReader.Document))
        {
            if (xml.Name == "docPart")
            {
                placeholder = false;
            }
            else if (xml.Name == "gallery")
            {
                placeholder = xml.Peek("val") is "placeholder";
            }
            else if (xml.Name == "docPartBody" && placeholder)
            {
                xml.Skip();
            }
            else if (xml.Name == "docPartBody")
            {
                blocks.WriteBlocks(text);
            }
        }
    }
}
