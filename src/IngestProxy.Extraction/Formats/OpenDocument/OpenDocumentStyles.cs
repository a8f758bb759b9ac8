using IngestProxy.Extraction.Formats.Prose;
using IngestProxy.Extraction.Markup;

namespace IngestProxy.Extraction.Formats.OpenDocument;

/// <summary>
/// The styles of paragraphs, tables (ODF 1.3, part 3, 16.2) and lists (16.32) that bear on the structure.
/// </summary>
internal sealed class OpenDocumentStyles
{
    public const int Levels = 10;

    private const int MostListStyles = 1 << 14;

    private readonly Dictionary<string, LevelStyle?[]> _lists = [];

    public StyleSheet Paragraphs { get; } = new();

    /// <summary>The numbering of headings.</summary>
    public LevelStyle?[]? Outline { get; private set; }

    private bool HasRoomForList => _lists.Count < MostListStyles;

    public LevelStyle?[]? List(string? name) => name is null ? null : _lists.GetValueOrDefault(name);

    /// <summary>Reads a part as far as it has styles.</summary>
    public void Read(Func<Stream?> open)
    {
        using var xml = new PartReader(open);
        while (xml.NextDescendant(PartReader.Document) && xml.Name != "body")
        {
            if (xml.Name == "style")
            {
                ReadStyle(xml);
            }
            else if (xml.Name == "outline-style")
            {
                Outline = ReadLevels(xml);
            }
            else if (xml.Name == "list-style" && HasRoomForList)
            {
                _lists[xml["name"] ?? ""] = ReadLevels(xml);
            }
        }
    }

    private static LevelStyle?[] ReadLevels(PartReader xml)
    {
        var levels = new LevelStyle?[Levels];
        for (var list = xml.Enter(); xml.NextChild(list); )
        {
            if (xml.Number("level") is not (>= 1 and <= Levels and int level))
            {
                continue;
            }

            var isNumbered = xml.Name is "list-level-style-number" or "outline-level-style";
            var first = xml["num-format"] ?? "";
            var format =
                !isNumbered ? "bullet"
                : first is "" ? "none"
                : ListNumber.FormatStartingWith(first);
            var start = xml.Number("start-value") ?? 1;
            var shown = xml.Number("display-levels") ?? 1;
            levels[level - 1] = new LevelStyle(format, xml["num-prefix"], xml["num-suffix"], start, shown);
        }

        return levels;
    }

    private void ReadStyle(PartReader xml)
    {
        if (xml.Peek("family") is not ("paragraph" or "table") || xml["name"] is not { } id)
        {
            return;
        }

        var name = xml["display-name"] ?? id.Replace("_20_", " ", StringComparison.Ordinal);
        var parent = xml["parent-style-name"];
        var level = xml.Number("default-outline-level");

        // An empty level makes body text of a style that is based on a heading. A page style starts a page.
        var own = new ParagraphStyle
        {
            HeadingLevel = xml["default-outline-level"] is "" ? ParagraphStyle.BodyText : level,
            ListStyle = xml["list-style-name"],
            BreaksPageBefore = xml.Peek("master-page-name").IsEmpty ? null : true,
        };
        for (var style = xml.Enter(); xml.NextChild(style); )
        {
            if (xml["break-before"] is { } before)
            {
                own = own with { BreaksPageBefore = own.BreaksPageBefore ?? before is "page" };
            }

            if (xml["break-after"] is { } after)
            {
                own = own with { BreaksPageAfter = after is "page" };
            }
        }

        Paragraphs.Add(id, name, parent, own);
    }

    /// <param name="Format">As <see cref="ListNumber"/> names it.</param>
    /// <param name="Prefix">What stands before the number.</param>
    /// <param name="Suffix">What stands after it.</param>
    /// <param name="Start">The first number.</param>
    /// <param name="ShownLevels">How many levels its label shows, itself included.</param>
    internal sealed record LevelStyle(string Format, string? Prefix, string? Suffix, int Start, int ShownLevels);
}
