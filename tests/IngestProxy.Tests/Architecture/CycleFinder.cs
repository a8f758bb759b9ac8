namespace IngestProxy.Tests.Architecture;

/// <summary>Finds namespaces that depend on each other, directly or through others.</summary>
internal static class CycleFinder
{
    private const int CausesShown = 8;

    /// <returns>A shortest cycle, with a line for each edge and its causes. Null if there is no cycle.</returns>
    public static string? Describe(IEnumerable<Dependency> dependencies)
    {
        var uses = dependencies.Where(use => use.From != use.To).ToLookup(use => use.From);
        var cycle = uses.Select(group => group.Key)
            .Order(StringComparer.Ordinal)
            .Select(start => ShortestCycleThrough(start, uses))
            .OfType<string[]>()
            .MinBy(path => path.Length);
        return cycle is null ? null : string.Join('\n', cycle.Zip(cycle.Skip(1), DescribeEdge));

        string DescribeEdge(string from, string to)
        {
            var causes = uses[from].Where(use => use.To == to).Select(use => use.Cause).Distinct();
            return $"{from} -> {to}: {string.Join(", ", causes.Take(CausesShown))}";
        }
    }

    // A breadth-first search. The path starts and ends with the start.
    private static string[]? ShortestCycleThrough(string start, ILookup<string, Dependency> uses)
    {
        var paths = new Queue<string[]>([
            [start],
        ]);
        HashSet<string> reached = [];
        while (paths.TryDequeue(out var path))
        {
            foreach (var next in uses[path[^1]].Select(use => use.To))
            {
                if (next == start)
                {
                    return [.. path, start];
                }

                if (reached.Add(next))
                {
                    paths.Enqueue([.. path, next]);
                }
            }
        }

        return null;
    }
}
