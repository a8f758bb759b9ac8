using IngestProxy.Extraction.Markup;

namespace IngestProxy.Extraction.Formats.Ooxml.Drawing;

/// <summary>Writes the diagrams (ECMA-376 Part 1, 21.4) and charts (21.2) that a part shows.</summary>
internal static class Graphics
{
    public static void Write(PackageReading reading, string host)
    {
        var links = reading.Package.RelationshipsOf(host);
        foreach (var diagram in links.PartsOf("diagramData"))
        {
            WritePart(reading, diagram);
        }

        foreach (var chart in links.PartsOf("chart").Concat(links.PartsOf("chartEx")))
        {
            WritePart(reading, chart);
            foreach (var shapes in reading.Package.RelationshipsOf(chart).PartsOf("chartUserShapes"))
            {
                WritePart(reading, shapes);
            }
        }
    }

    private static void WritePart(PackageReading reading, string part)
    {
        var text = reading.Text;
        var alternatives = default(AlternateContent);
        using var xml = reading.VisitAlone(part);
        var isExtended =
            xml.NextDescendant(PartReader.Document)
            && xml.RootNamespace?.EndsWith("/chartex", StringComparison.Ordinal) is true;
        while (!text.IsFull && xml.NextDescendant(PartReader.Document))
        {
            switch (xml.Name)
            {
                case "p":
                    DrawingText.WriteParagraph(xml, text);
                    text.EndBlock();
                    break;

                // A cached label or value. The charts of Office 2016 keep theirs in the point itself.
                case "v":
                case "pt" when isExtended:
                    xml.CopyValue(text);
                    text.Append('\t');
                    break;
                case "ser" or "series" or "cat" or "val" or "xVal" or "yVal" or "lvl" or "rich":
                    text.MarkBlockBoundary();
                    break;
                default:
                    alternatives.Choose(xml, text.Length);
                    break;
            }
        }

        text.MarkBlockBoundary();
    }
}
