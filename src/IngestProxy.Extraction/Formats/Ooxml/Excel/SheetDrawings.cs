using IngestProxy.Extraction.Formats.Ooxml.Drawing;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Packaging;

namespace IngestProxy.Extraction.Formats.Ooxml.Excel;

/// <summary>Writes the drawings and links of a sheet, which xlsx and xlsb store alike.</summary>
internal static class SheetDrawings
{
    public static void Write(PackageReading reading, string sheet)
    {
        var links = reading.Package.RelationshipsOf(sheet);
        foreach (var drawing in links.PartsOf("drawing"))
        {
            WriteDrawing(reading, drawing);
        }

        foreach (var link in links.All.Where(link => link.Kind == "hyperlink"))
        {
            WriteAddress(link, reading.Text);
        }
    }

    // 20.5: text boxes and shapes, then the diagrams and charts that frames point to.
    private static void WriteDrawing(PackageReading reading, string drawing)
    {
        var links = reading.Package.RelationshipsOf(drawing);
        using var xml = reading.Visit(drawing);
        while (!reading.Text.IsFull && xml.NextDescendant(PartReader.Document))
        {
            if (xml.Name == "sp")
            {
                WriteShape(xml, links, reading.Text);
            }
            else if (xml.Name == "pic" && reading.Text.WantsStructure)
            {
                DrawingText.MarkPicture(xml, reading.Text);
            }
            else if (xml.Name == "Fallback")
            {
                xml.Skip(); // For a chart or slicer it is a notice that old versions cannot show it.
            }
        }

        Graphics.Write(reading, drawing);
    }

    private static void WriteShape(PartReader xml, Relationships links, TextSink text)
    {
        Relationship? target = null;
        var before = text.Length;
        for (var shape = xml.Enter(); !text.IsFull && xml.NextDescendant(shape); )
        {
            if (xml.Name == "hlinkClick")
            {
                target = links[xml.RelationshipId];
            }
            else if (xml.Name == "txBody")
            {
                DrawingText.WriteParagraphs(xml, text);
            }
        }

        if (text.Length > before)
        {
            text.EndBlock();
        }

        WriteAddress(target, text);
    }

    private static void WriteAddress(Relationship? link, TextSink text)
    {
        if (link is { IsExternal: true })
        {
            text.AppendPlainOnlyLine(link.Target);
        }
    }
}
