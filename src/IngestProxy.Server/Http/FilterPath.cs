using IngestProxy.Pipelines;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Http;

/// <summary>
/// The <c>filter_path</c> parameter, for answers that the proxy has to see whole and so filters itself.
/// </summary>
internal static class FilterPath
{
    public const string Parameter = "filter_path";

    public static Value Apply(Value answer, string? filter)
    {
        var paths = PathsOf(filter);
        var excludes = Parse(paths.Where(path => path[0] == '-').Select(path => path[1..]));
        var includes = Parse(paths.Where(path => path[0] != '-'));
        Value? result = answer;
        if (excludes.Count > 0)
        {
            result = Filter(result, excludes, include: false);
        }

        if (includes.Count > 0 && result is not null)
        {
            result = Filter(result, includes, include: true);
        }

        return result ?? (answer is ListValue ? new ListValue() : new MapValue());
    }

    public static bool HasExclusion(string? filter) => Array.Exists(PathsOf(filter), path => path[0] == '-');

    /// <summary>
    /// Builds a filter for the cluster that lets through all that the caller's filter does, and also the paths that the
    /// proxy needs.
    /// </summary>
    /// <returns>Null if the answer must not be filtered.</returns>
    public static string? Widened(string? filter, params string[] needed)
    {
        var included = Array.FindAll(PathsOf(filter), path => path[0] != '-');
        return included.Length > 0 ? string.Join(',', [.. included, .. needed]) : null;
    }

    private static string[] PathsOf(string? filter) =>
        filter?.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) ?? [];

    private static List<ReadOnlyMemory<string>> Parse(IEnumerable<string> paths) => [.. paths.Select(KeysOf)];

    // "\." is a dot within a key, so it is hidden while the path is split.
    private static ReadOnlyMemory<string> KeysOf(string path)
    {
        var keys = path.Replace(@"\.", "\0", StringComparison.Ordinal).Split('.');
        return Array.ConvertAll(keys, key => key.Replace('\0', '.'));
    }

    // Arrays are transparent, and a container that the filter leaves empty is dropped.
    private static Value? Filter(Value value, List<ReadOnlyMemory<string>> paths, bool include)
    {
        if (value is ListValue { Count: > 0 } list)
        {
            var items = new ListValue(list.Select(item => Filter(item, paths, include)).OfType<Value>());
            return items.Count > 0 ? items : null;
        }

        if (value is not MapValue { Count: > 0 } map)
        {
            return include ? null : value;
        }

        var kept = new MapValue();
        foreach (var (key, member) in map)
        {
            List<ReadOnlyMemory<string>> below = [];
            var matched = paths.Exists(path => Advance(path, key, below));
            if (matched)
            {
                kept[key] = include ? member : null;
            }
            else if (below.Count == 0)
            {
                kept[key] = include ? null : member;
            }
            else
            {
                kept[key] = Filter(member, below, include);
            }
        }

        return kept.Count > 0 ? kept : null;
    }

    // Whether the path ends at this key. If it goes on, what remains of it is added to those that apply below the key.
    private static bool Advance(ReadOnlyMemory<string> path, string key, List<ReadOnlyMemory<string>> below)
    {
        var anyDepth = path.Span[0] == "**";
        if (!anyDepth && !Wildcard.Matches(path.Span[0], key))
        {
            return false;
        }

        if (path.Length == 1)
        {
            return true;
        }

        var rest = anyDepth ? path : path[1..];
        if (!below.Contains(rest))
        {
            below.Add(rest);
        }

        return anyDepth && Advance(path[1..], key, below);
    }
}
