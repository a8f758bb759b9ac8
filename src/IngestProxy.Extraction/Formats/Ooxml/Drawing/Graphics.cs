using IngestProxy.Extraction.Formats.Ooxml.Packaging;

namespace IngestProxy.Extraction.Formats.Ooxml.Drawing;

/// <summary>Writes the diagrams (ECMA-376 Part 1, 21.4) and charts (21.2) that a part shows.</summary>
internal static class Graphics
{
    public static void Write(PackageReading reading, string host)
    {
        var links = reading.Package.RelationshipsOf(host);
        WriteKind(reading, links.PartsOf("diagramData"));
        var charts = links.PartsOf("chart").Concat(links.PartsOf("chartEx"));
        WriteKind(reading, charts.SelectMany(chart => reading.Package.RelationshipsOf(chart).PartsOf("chartUserShapes").Prepend(chart)));
    }

    private static void WriteKind(PackageReading reading, IEnumerable<string> parts)
    {
        var before = reading.Text.Length;
        foreach (var part in parts) WritePart(reading, part);
        if (reading.Text.Length > before) reading.Text.EndBlock();
    }

    private static void WritePart(PackageReading reading, string part)
    {
        var text = reading.Text;
        var alternatives = default(AlternateContent);
        using var xml = reading.VisitAlone(part);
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
                case "pt" when xml.Namespace.EndsWith("/chartex", StringComparison.Ordinal):
                    xml.CopyValue(text);
                    text.Append('\t');
                    break;
                default:
                    alternatives.Choose(xml, text.Length);
                    break;
            }
        }
    }
}
