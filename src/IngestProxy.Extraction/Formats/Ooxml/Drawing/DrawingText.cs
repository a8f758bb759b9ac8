using IngestProxy.Extraction.Formats.Prose;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Ooxml.Drawing;

/// <summary>Writes the paragraphs and tables of DrawingML (ECMA-376 Part 1, 21.1).</summary>
internal static class DrawingText
{
    /// <summary>Writes the current <c>a:p</c>, without a line feed.</summary>
    public static void WriteParagraph(PartReader xml, TextSink text, ShapeParagraphs? shape = null)
    {
        var alternatives = default(AlternateContent);
        SymbolFont? forLetters = null,
            forSigns = null;
        var isSlideNumber = false;
        for (var paragraph = xml.Enter(); !text.IsFull && xml.NextDescendant(paragraph); )
        {
            shape?.Read(xml);
            switch (xml.Name)
            {
                case "r" or "fld":
                    forLetters = forSigns = null;
                    isSlideNumber = xml.Name == "fld" && xml.Peek("type") is "slidenum";
                    break;
                case "t" when isSlideNumber && forLetters is null && forSigns is null:
                    text.MarkPlainOnlyStart();
                    xml.CopyValue(text);
                    text.MarkPlainOnlyEnd();
                    break;
                case "latin":
                    forLetters = SymbolFont.Named(xml.Peek("typeface"));
                    break;
                case "sym":
                    forSigns = SymbolFont.Named(xml.Peek("typeface"));
                    break;
                case "t" when forLetters is null && forSigns is null:
                    xml.CopyValue(text);
                    break;
                case "t":
                    foreach (var stored in xml.ReadValue())
                    {
                        text.Append(SymbolFont.Show(stored, forLetters, forSigns));
                    }

                    break;
                case "br":
                    text.BreakLine();
                    break;
                case "den": // The denominator of a fraction (22.1.2.28).
                    text.Append('/');
                    break;
                case var name when Equations.HasArguments(name):
                    WriteEquation(xml, text);
                    break;
                default:
                    alternatives.Choose(xml, text.Length);
                    break;
            }
        }

        shape?.EndParagraph();
    }

    /// <summary>Writes the paragraphs in the current element, with a line feed between each two.</summary>
    public static void WriteParagraphs(PartReader xml, TextSink text, ShapeParagraphs? shape = null)
    {
        var first = true;
        for (var body = xml.Enter(); !text.IsFull && xml.NextDescendant(body, "p"); first = false)
        {
            if (!first)
            {
                text.EndBlock();
            }

            WriteParagraph(xml, text, shape);
        }
    }

    public static void WriteTable(PartReader xml, TextSink text, ShapeParagraphs? shape)
    {
        text.MarkTableStart();
        for (var table = xml.Enter(); !text.IsFull && xml.NextDescendant(table, "tr"); )
        {
            for (var row = xml.Enter(); !text.IsFull && xml.NextDescendant(row, "tc"); )
            {
                text.StartCell();
                WriteParagraphs(xml, text, shape);
            }

            text.EndRow();
        }

        text.EndTable();
    }

    /// <summary>Reads the current picture, and reports its alternative text (20.1.2.2.8).</summary>
    public static void MarkPicture(PartReader xml, TextSink text)
    {
        for (var picture = xml.Enter(); xml.NextDescendant(picture, "cNvPr"); )
        {
            AlternativeText.Mark(text, xml["descr"]);
        }
    }

    private static void WriteEquation(PartReader xml, TextSink text) =>
        Equations.Write(xml, text, () => WriteParagraph(xml, text));
}
