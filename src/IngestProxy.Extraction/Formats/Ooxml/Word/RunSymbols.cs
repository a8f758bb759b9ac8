using System.Globalization;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Ooxml.Word;

/// <summary>
/// Writes the elements of a run that stand for characters (17.3.3), and the state of form fields (17.16).
/// </summary>
internal static class RunSymbols
{
    public static void Write(PartReader xml, TextSink text)
    {
        switch (xml.Name)
        {
            case "tab" or "ptab":
                text.Append('\t');
                break;
            case "br" or "cr":
            case "OLEObject" when xml.Peek("Type") is "Embed":
                text.BreakLine();
                break;
            case "den": // The denominator of a fraction (22.1.2.28).
                text.Append('/');
                break;
            case "noBreakHyphen":
                text.Append('\u2011');
                break;

            case "sym"
                when ushort.TryParse(
                    xml.Peek("char"),
                    NumberStyles.HexNumber,
                    CultureInfo.InvariantCulture,
                    out var code
                ):
                text.Append(SymbolFont.SignOf(SymbolFont.Named(xml.Peek("font")), (char)code));
                break;
            case "checkBox":
                var isChecked = IsChecked(xml);
                text.AppendPlainOnly(isChecked ? "|X|" : "|_|");
                text.MarkCheckBox(isChecked);
                break;
            case "ddList":
                WriteChoice(xml, text);
                break;
        }
    }

    private static bool IsChecked(PartReader xml)
    {
        bool? initial = null,
            current = null;
        for (var box = xml.Enter(); xml.NextChild(box); )
        {
            if (xml.Name == "default")
            {
                initial = xml.Flag("val") ?? true;
            }
            else if (xml.Name == "checked")
            {
                current = xml.Flag("val") ?? true;
            }
        }

        return current ?? initial ?? false;
    }

    private static void WriteChoice(PartReader xml, TextSink text)
    {
        int? chosen = null;
        for (int list = xml.Enter(), index = 0; xml.NextChild(list); )
        {
            if (xml.Name is "result" or "default")
            {
                chosen ??= xml.Number("val");
            }
            else if (xml.Name == "listEntry" && index++ == (chosen ?? 0))
            {
                text.Append(xml["val"]);
            }
        }
    }
}
