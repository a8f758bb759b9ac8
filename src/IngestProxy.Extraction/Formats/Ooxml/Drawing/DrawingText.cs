using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Ooxml.Drawing;

/// <summary>Writes the paragraphs and tables of DrawingML (ECMA-376 Part 1, 21.1).</summary>
internal static class DrawingText
{
    /// <summary>Writes the current <c>a:p</c>, without a line feed.</summary>
    public static void WriteParagraph(PartReader xml, TextSink text)
    {
        var alternatives = default(AlternateContent);
        for (var paragraph = xml.Enter(); !text.IsFull && xml.NextDescendant(paragraph);)
        {
            if (xml.Name == "t") xml.CopyValue(text);
            else if (xml.Name == "br") text.EndBlock();
            else if (xml.Name == "den") text.Append('/'); // The denominator of a fraction (22.1.2.28).
            else alternatives.Choose(xml, text.Length);
        }
    }

    /// <summary>Writes the paragraphs in the current element, with a line feed between each two.</summary>
    public static void WriteParagraphs(PartReader xml, TextSink text)
    {
        var first = true;
        for (var body = xml.Enter(); !text.IsFull && xml.NextDescendant(body, "p"); first = false)
        {
            if (!first) text.EndBlock();
            WriteParagraph(xml, text);
        }
    }

    public static void WriteTable(PartReader xml, TextSink text)
    {
        for (var table = xml.Enter(); !text.IsFull && xml.NextDescendant(table, "tr");)
        {
            for (var row = xml.Enter(); !text.IsFull && xml.NextDescendant(row, "tc");)
            {
                text.Append('\t');
                WriteParagraphs(xml, text);
            }

            text.EndBlock();
        }

        text.EndBlock();
    }
}
