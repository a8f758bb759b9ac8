using IngestProxy.Extraction.Markup;

namespace IngestProxy.Extraction.Packaging;

/// <summary>The relationships of one part.</summary>
internal sealed class Relationships
{
    // Tika takes charts, links and embedded files in the order of their ids.
    private readonly SortedDictionary<string, Relationship> _byId = new(StringComparer.Ordinal);

    public Relationships(PartReader xml, string source)
    {
        while (xml.NextDescendant(PartReader.Document, "Relationship"))
        {
            if (xml["Id"] is not { } id || xml["Type"] is not { } type || xml["Target"] is not { } target)
            {
                continue;
            }

            var kind = type[(type.LastIndexOf('/') + 1)..];
            var isExternal = xml.Peek("TargetMode").Equals("External", StringComparison.OrdinalIgnoreCase);
            _byId.TryAdd(id, new Relationship(kind, isExternal ? target : Resolve(source, target), isExternal));
        }
    }

    public IEnumerable<Relationship> All => _byId.Values;

    public Relationship? this[string? id] => id is null ? null : _byId.GetValueOrDefault(id);

    /// <summary>The name of the part that <paramref name="id"/> leads to.</summary>
    public string? Part(string? id) => this[id] is { IsExternal: false } link ? link.Target : null;

    /// <summary>The address outside the package that <paramref name="id"/> leads to.</summary>
    public string? Address(string? id) => this[id] is { IsExternal: true } link ? link.Target : null;

    /// <summary>The names of the related parts of one kind.</summary>
    public IEnumerable<string> PartsOf(string kind) =>
        All.Where(link => !link.IsExternal && link.Kind == kind).Select(link => link.Target);

    public string? FirstOf(string kind) => PartsOf(kind).FirstOrDefault();

    private static string Resolve(string source, string target)
    {
        target = target.Replace('\\', '/');
        var path = target.StartsWith('/') ? target : source[..(source.LastIndexOf('/') + 1)] + target;
        List<string> segments = [];
        foreach (var segment in path.Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            if (segment is not ("." or ".."))
            {
                segments.Add(segment);
            }
            else if (segment is ".." && segments.Count > 0)
            {
                segments.RemoveAt(segments.Count - 1);
            }
        }

        return string.Join('/', segments);
    }
}
