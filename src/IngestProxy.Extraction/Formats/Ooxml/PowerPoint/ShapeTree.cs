using IngestProxy.Extraction.Formats.Ooxml.Drawing;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Ooxml.PowerPoint;

/// <summary>Writes the shapes of a slide, a notes page, a layout or a master (19.3.1.45), groups included.</summary>
internal static class ShapeTree
{
    /// <param name="xml">At the start of the part.</param>
    /// <param name="text">Where to write.</param>
    /// <param name="isMaster">Whether to leave out placeholders, which hold only prompts such as "Click to edit".</param>
    public static void Write(PartReader xml, TextSink text, bool isMaster)
    {
        if (!xml.NextDescendant(PartReader.Document, "spTree")) return;

        var alternatives = default(AlternateContent);
        for (var tree = xml.Enter(); !text.IsFull && xml.NextDescendant(tree);)
        {
            switch (xml.Name)
            {
                case "sp":
                    WriteShape(xml, text, isMaster);
                    break;
                case "tbl":
                    DrawingText.WriteTable(xml, text);
                    break;
                case "oleObj":
                case "pic" when !isMaster:
                    xml.Skip();
                    text.EndBlock();
                    break;
                default:
                    alternatives.Choose(xml, text.Length);
                    break;
            }
        }
    }

    private static void WriteShape(PartReader xml, TextSink text, bool isMaster)
    {
        var isPrompt = false;
        for (var shape = xml.Enter(); !text.IsFull && xml.NextDescendant(shape);)
        {
            isPrompt |= isMaster && xml.Name == "ph";
            if (isPrompt || xml.Name != "p") continue;
            DrawingText.WriteParagraph(xml, text);
            text.EndBlock();
        }
    }
}
