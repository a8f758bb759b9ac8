using IngestProxy.Extraction.Formats.Prose;
using IngestProxy.Extraction.Markup;

namespace IngestProxy.Extraction.Formats.Ooxml.Word;

/// <summary>
/// Reads what paragraph styles (17.7.8) and the properties of paragraphs (17.3.1) say of the structure.
/// </summary>
internal static class WordStyles
{
    /// <summary>Reads a part of styles, or a document of Word 2003 up to its body.</summary>
    public static StyleSheet Read(PartReader xml)
    {
        var sheet = new StyleSheet();
        while (xml.NextDescendant(PartReader.Document) && xml.Name != "body")
        {
            if (xml.Name == "latentStyles")
            {
                xml.Skip();
            }
            else if (xml.Name == "style")
            {
                ReadStyle(xml, sheet);
            }
        }

        return sheet;
    }

    /// <summary>Adds what the current element says, if it is such a property.</summary>
    public static void ReadProperty(PartReader xml, ref ParagraphStyle style)
    {
        switch (xml.Name)
        {
            case "outlineLvl" when xml.Number("val") is { } outline:
                style = style with { HeadingLevel = ParagraphStyle.LevelOfOutline(outline) };
                break;
            case "numId":
                style = style with { List = xml.Number("val") };
                break;
            case "ilvl":
                style = style with { ListLevel = xml.Number("val") };
                break;
            case "pageBreakBefore":
                style = style with { BreaksPageBefore = xml.Flag("val") ?? true };
                break;
        }
    }

    private static void ReadStyle(PartReader xml, StyleSheet sheet)
    {
        if (xml.Peek("type") is not ("paragraph" or "") || xml["styleId"] is not { } id)
        {
            xml.Skip();
            return;
        }

        string? name = null,
            basedOn = null;
        var own = default(ParagraphStyle);
        for (var style = xml.Enter(); xml.NextDescendant(style); )
        {
            if (xml.Name == "name")
            {
                name = xml["val"];
            }
            else if (xml.Name == "basedOn")
            {
                basedOn = xml["val"];
            }
            else if (xml.Name is "rPr" or "pPrChange")
            {
                xml.Skip();
            }
            else
            {
                ReadProperty(xml, ref own);
            }
        }

        sheet.Add(id, name ?? id, basedOn, own);
    }
}
