using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Ooxml;

/// <summary>The parts of an equation (ECMA-376 Part 1, 22.1) whose arguments stand apart on the page.</summary>
internal static class Equations
{
    public static bool HasArguments(string element) =>
        element is "oMathPara" or "eqArr" or "m" or "mr" or "d" or "func" or "nary" or "limLow" or "limUpp";

    /// <param name="xml">On an element that <see cref="HasArguments"/>.</param>
    /// <param name="text">Where to write.</param>
    /// <param name="writeContent">Writes what is in the element that <paramref name="xml"/> is on.</param>
    public static void Write(PartReader xml, TextSink text, Action writeContent)
    {
        var (opening, separator, closing) = xml.Name switch
        {
            "oMathPara" or "eqArr" or "m" => ("", "\n", ""),
            "d" => ("(", "|", ")"),
            _ => ("", " ", ""),
        };
        var isFirst = true;
        for (var scope = xml.Enter(); !text.IsFull && xml.NextChild(scope); )
        {
            var isArgument = !xml.IsEmpty && !xml.Name.EndsWith("Pr", StringComparison.Ordinal);
            if (xml.Name == "dPr")
            {
                ReadDelimiters(xml, ref opening, ref separator, ref closing);
            }

            if (!isArgument)
            {
                continue;
            }

            text.Append(isFirst ? opening : separator);
            isFirst = false;
            if (HasArguments(xml.Name))
            {
                Write(xml, text, writeContent);
            }
            else
            {
                writeContent();
            }
        }

        if (!isFirst)
        {
            text.Append(closing);
        }
    }

    private static void ReadDelimiters(PartReader xml, ref string opening, ref string separator, ref string closing)
    {
        for (var properties = xml.Enter(); xml.NextChild(properties); )
        {
            if (xml.Name == "begChr")
            {
                opening = xml["val"] ?? "";
            }
            else if (xml.Name == "sepChr")
            {
                separator = xml["val"] ?? "";
            }
            else if (xml.Name == "endChr")
            {
                closing = xml["val"] ?? "";
            }
        }
    }
}
