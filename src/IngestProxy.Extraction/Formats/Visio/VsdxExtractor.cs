using IngestProxy.Extraction.Formats.Ooxml;
using IngestProxy.Extraction.Markup;

namespace IngestProxy.Extraction.Formats.Visio;

/// <summary>
/// Reads the text of shapes in vsdx and its variants ([MS-VSDX]): on the pages, then on the masters that they use.
/// </summary>
internal sealed class VsdxExtractor() : PackageExtractor("visio/document.xml")
{
    protected override void Read(PackageReading reading, string main)
    {
        var links = reading.Package.RelationshipsOf(main);
        var pages = Listed(reading, links.FirstOf("pages") ?? "visio/pages/pages.xml");
        var masters = Listed(reading, links.FirstOf("masters") ?? "visio/masters/masters.xml");
        if (pages.Count + masters.Count == 0 && !reading.Package.Parts.Contains(main))
        {
            throw Unreadable("list of pages");
        }

        reading.Context.Metadata.Pages = pages.Count;
        if (!reading.Context.Request.Fields.NeedsText)
        {
            return;
        }

        foreach (var (index, part) in pages.Concat(masters).Index())
        {
            if (index < pages.Count)
            {
                reading.Context.StartPage(index + 1);
            }
            else
            {
                reading.Context.EndPage();
            }

            using var xml = reading.Visit(part);
            while (!reading.Text.IsFull && xml.NextDescendant(PartReader.Document, "Text"))
            {
                xml.CopyValue(reading.Text);
                reading.Text.EndBlock();
            }
        }
    }

    private static List<string> Listed(PackageReading reading, string list)
    {
        var links = reading.Package.RelationshipsOf(list);
        List<string> parts = [];
        using var xml = reading.Package.Read(list);
        while (xml.NextDescendant(PartReader.Document, "Rel"))
        {
            if (links.Part(xml.RelationshipId) is { } part)
            {
                parts.Add(part);
            }
            else
            {
                reading.Context.Budget.NoteGap(Gaps.Damaged);
            }
        }

        return parts;
    }
}
