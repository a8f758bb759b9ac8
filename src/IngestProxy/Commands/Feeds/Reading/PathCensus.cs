namespace IngestProxy.Commands.Feeds.Reading;

/// <summary>
/// Counts a feed's elements by their paths, to say where the records may be if there are none at the given path.
/// </summary>
internal sealed class PathCensus
{
    private const int MaxDepth = 6;
    private const int MaxPaths = 1000;
    private const int Suggested = 3;

    private readonly Dictionary<string, long> _counts = [];
    private readonly Stack<string> _open = new([""]);
    private long _depth;

    /// <summary>Those that repeat, nearest the root first.</summary>
    public IEnumerable<string> Likeliest =>
        _counts
            .OrderBy(path => path.Value == 1)
            .ThenBy(path => path.Key.AsSpan().Count('/'))
            .ThenByDescending(path => path.Value)
            .Take(Suggested)
            .Select(path => $"{path.Key} ({path.Value})");

    public void Note(MarkupKind kind, string name)
    {
        if (kind is MarkupKind.StartTag or MarkupKind.EmptyTag && ++_depth <= MaxDepth)
        {
            var path = $"{_open.Peek()}/{name}";
            _open.Push(path);
            if (_counts.TryGetValue(path, out var count) || _counts.Count < MaxPaths)
            {
                _counts[path] = count + 1;
            }
        }

        if (kind is MarkupKind.EndTag or MarkupKind.EmptyTag && _depth > 0 && _depth-- <= MaxDepth)
        {
            _open.Pop();
        }
    }
}
