using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Details;

/// <summary>Collects every property of a file, in order and each once, until the limit is reached.</summary>
internal sealed class PropertyList(int maxChars, int mostProperties)
{
    private readonly CharacterBudget _budget = new(maxChars);
    private readonly List<FileProperty> _items = [];
    private readonly HashSet<(string, string)> _seen = [];

    public IReadOnlyList<FileProperty> Items => _items;

    public int MaxProperties => mostProperties;

    public bool IsCut => _budget.IsExceeded;

    /// <summary>Whether a property has found no room, so that reading on is of no use.</summary>
    public bool IsFull { get; private set; }

    /// <summary>
    /// Spells a yes or no as <c>true</c> or <c>false</c>, so that one query finds it in every format.
    /// </summary>
    public static string? NormalizeBoolean(string? value) =>
        value?.Trim() switch
        {
            "0" => "false",
            "1" or "-1" => "true",
            _ => value,
        };

    public void Add(string? name, string? value)
    {
        if (IsFull || string.IsNullOrWhiteSpace(name) || value is null || value.AsSpan().TrimEnd('\0').IsWhiteSpace())
        {
            return;
        }

        if (!_seen.Add((name, value[..Math.Min(value.Length, CharacterBudget.LongestValue)])))
        {
            return;
        }

        var hasRoom = _budget.Admits(_items.Count < mostProperties);
        var kept = hasRoom ? new FileProperty(name, value).Within(_budget) : null;
        if (kept is not null)
        {
            _items.Add(kept);
        }
        else
        {
            IsFull = IsCut;
        }
    }

    public void Add(string? name, DateTimeOffset? value) => Add(name, value is { } date ? Dates.ToUtcText(date) : null);
}
