using IngestProxy.Extraction.Formats.Prose;

namespace IngestProxy.Extraction.Formats.OpenDocument;

/// <summary>Counts the items of lists (ODF 1.3, part 3, 5.3) and the numbers of headings.</summary>
internal sealed class OpenDocumentLists(Lazy<OpenDocumentStyles> styles)
{
    private const int Levels = OpenDocumentStyles.Levels,
        MostRemembered = 1 << 16;

    private readonly Stack<string?> _openStyles = [];

    // The counts of the lists that a later one may continue, by their ids and by their styles.
    private readonly Dictionary<string, int?[]> _byId = [],
        _byStyle = [];
    private readonly int?[] _outline = new int?[Levels];
    private int?[] _counts = new int?[Levels];
    private int? _stated;
    private bool _startsItem;

    public bool IsInList => _openStyles.Count > 0;

    public int Depth => Math.Clamp(_openStyles.Count - 1, 0, Levels - 1);

    /// <param name="attribute">Finds an attribute of the list's element.</param>
    public void StartList(Func<string, string?> attribute)
    {
        // An item that only holds a deeper list shows no label, and goes on with the item before it.
        _startsItem = false;
        var style = attribute("style-name");
        if (_openStyles.TryPeek(out var outer))
        {
            _openStyles.Push(style ?? outer);
            return;
        }

        var continued =
            attribute("continue-list") is { } id ? _byId.GetValueOrDefault(id)
            : attribute("continue-numbering") is "true" ? _byStyle.GetValueOrDefault(style ?? "")
            : null;
        _counts = continued ?? new int?[Levels];
        if (_byStyle.Count < MostRemembered)
        {
            _byStyle[style ?? ""] = _counts;
        }

        if (attribute("id") is { } own && _byId.Count < MostRemembered)
        {
            _byId[own] = _counts;
        }

        _openStyles.Push(style);
    }

    public void EndList()
    {
        _openStyles.TryPop(out _);
        _startsItem = false;
    }

    public void StartItem(int? statedNumber) => (_startsItem, _stated) = (true, statedNumber);

    /// <summary>Counts the paragraph that starts, if it is the first of an item.</summary>
    /// <returns>Null if it has no label.</returns>
    public string? NextItem(string? styleOfParagraph)
    {
        if (!_startsItem || !_openStyles.TryPeek(out var name))
        {
            return null;
        }

        _startsItem = false;
        return styles.Value.List(name ?? styleOfParagraph) is { } levels ? Next(levels, _counts, Depth, _stated) : "";
    }

    public string? NextHeading(int level, int? statedNumber) =>
        styles.Value.Outline is { } levels
            ? Next(levels, _outline, Math.Clamp(level, 1, Levels) - 1, statedNumber)
            : null;

    private static string? Next(OpenDocumentStyles.LevelStyle?[] levels, int?[] counts, int depth, int? stated)
    {
        for (var above = 0; above < depth; above++)
        {
            counts[above] ??= levels[above]?.Start ?? 1;
        }

        counts[depth] = stated ?? counts[depth] + 1 ?? levels[depth]?.Start ?? 1;
        counts.AsSpan(depth + 1).Clear();
        if (levels[depth] is not { Format: not "bullet" } level)
        {
            return "";
        }

        var shown = Math.Clamp(level.ShownLevels, 1, depth + 1);
        var numbers = Enumerable
            .Range(depth + 1 - shown, shown)
            .Select(at => ListNumber.Format(counts[at] ?? 1, levels[at]?.Format ?? "none"))
            .Where(number => number.Length > 0);
        return level.Format is "none" ? null : $"{level.Prefix}{string.Join('.', numbers)}{level.Suffix}";
    }
}
