using IngestProxy.Extraction.Formats.Prose;
using IngestProxy.Extraction.Markup;

namespace IngestProxy.Extraction.Formats.Ooxml.Drawing;

/// <summary>What stands before a paragraph of DrawingML (21.1.2.4).</summary>
/// <param name="IsShown">False for nothing.</param>
/// <param name="Scheme">How its number is spelled, such as <c>arabicPeriod</c>. Null for a sign.</param>
/// <param name="Start">The first number.</param>
internal sealed record Bullet(bool IsShown, string? Scheme = null, int Start = 1)
{
    public const int Levels = 9;

    private static readonly Bullet None = new(IsShown: false),
        Sign = new(IsShown: true);

    /// <returns>Null unless the current element states a bullet.</returns>
    public static Bullet? Read(PartReader xml) =>
        xml.Name switch
        {
            "buNone" => None,
            "buChar" or "buBlip" => Sign,
            "buAutoNum" => new Bullet(IsShown: true, xml["type"] ?? "", xml.Number("startAt") ?? 1),
            _ => null,
        };

    /// <summary>Reads the bullet of each level from the current list of styles (21.1.2.4.12).</summary>
    public static Bullet?[] ReadLevels(PartReader xml)
    {
        var levels = new Bullet?[Levels];
        for (int list = xml.Enter(), level = -1; xml.NextDescendant(list); )
        {
            if (xml.Name is ['l', 'v', 'l', >= '1' and <= '9' and var digit, ..])
            {
                level = digit - '1';
            }
            else if (level >= 0)
            {
                levels[level] ??= Read(xml);
            }
        }

        return levels;
    }

    /// <param name="index">How many items of its list come before it.</param>
    public string Label(int index)
    {
        if (Scheme is null)
        {
            return "";
        }

        var format = Scheme.AsSpan(0, Math.Min(Scheme.Length, 7)) switch
        {
            "alphaLc" => "lowerLetter",
            "alphaUc" => "upperLetter",
            "romanLc" => "lowerRoman",
            "romanUc" => "upperRoman",
            _ => "decimal",
        };
        var number = ListNumber.Format(Start + index, format);
        return Scheme.EndsWith("ParenBoth", StringComparison.Ordinal) ? $"({number})"
            : Scheme.EndsWith("ParenR", StringComparison.Ordinal) ? $"{number})"
            : $"{number}.";
    }
}
