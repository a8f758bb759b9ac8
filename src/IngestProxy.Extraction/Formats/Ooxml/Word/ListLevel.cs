using IngestProxy.Extraction.Markup;

namespace IngestProxy.Extraction.Formats.Ooxml.Word;

/// <summary>One level of a list (17.9.6).</summary>
/// <param name="Start">Its first number.</param>
/// <param name="Format">How its numbers are spelt (17.18.59).</param>
/// <param name="Label">What precedes an item; <c>%1</c> stands for the count of the first level.</param>
/// <param name="RestartsAfter">The deepest level, from 1, that restarts it. Null: any above it.</param>
/// <param name="IsLegal">Whether all numbers in its label are decimal.</param>
internal sealed record ListLevel(int Start, string Format, string Label, int? RestartsAfter, bool IsLegal)
{
    public static ListLevel Unlabelled { get; } = new(0, "decimal", "", null, false);

    /// <summary>The paragraph style that has this level.</summary>
    public string? Style { get; init; }

    /// <summary>Reads the current <c>w:lvl</c>.</summary>
    public static ListLevel Read(PartReader xml)
    {
        var (start, format, label, restartsAfter, isLegal) = Unlabelled;
        string? style = null;
        for (var scope = xml.Enter(); xml.NextDescendant(scope); )
        {
            if (xml.Name == "start")
            {
                start = xml.Number("val") ?? start;
            }
            else if (xml.Name == "numFmt")
            {
                format = xml["val"] ?? format;
            }
            else if (xml.Name == "lvlText")
            {
                label = xml.Peek("val").ToString();
            }
            else if (xml.Name == "lvlRestart")
            {
                restartsAfter = xml.Number("val");
            }
            else if (xml.Name == "isLgl")
            {
                isLegal = xml.Flag("val") ?? true;
            }
            else if (xml.Name == "pStyle")
            {
                style = xml["val"];
            }
        }

        return new ListLevel(start, format, label, restartsAfter, isLegal) { Style = style };
    }
}
