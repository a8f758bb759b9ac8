namespace IngestProxy.Extraction.Formats.Pdf.Objects;

/// <summary>The pages of a well-formed tree (ISO 32000-1, 7.7.3), each read when it is reached.</summary>
internal sealed class PdfPageTree(PdfDictionary root)
{
    private const int MaxDepth = 256;

    private readonly HashSet<PdfDictionary> _seen = [root];
    private Level? _level = new(root.List("Kids") ?? [], null, 0);

    /// <summary>
    /// The nodes without children, in order. Unlike <see cref="Next"/>, this walk goes on past damage.
    /// </summary>
    public static IEnumerable<PdfDictionary> Leaves(PdfFile file) =>
        PdfDictionary.Tree(file.Catalog?.Dictionary("Pages")).Where(node => node["Kids"] is null);

    /// <summary>A page's own value, or the nearest of its ancestors' (7.7.3.4).</summary>
    public static object? Inherited(PdfDictionary page, string key)
    {
        var node = page;
        for (var depth = 0; node is not null && depth < MaxDepth; depth++, node = node.Dictionary("Parent"))
        {
            if (node[key] is { } value)
            {
                return value;
            }
        }

        return null;
    }

    /// <returns>
    /// Null after the last page, and at a node that is missing, comes twice or is neither a page nor a branch.
    /// </returns>
    public PdfDictionary? Next()
    {
        while (_level is { Depth: < MaxDepth } level)
        {
            if (level.Taken == level.Kids.Count)
            {
                _level = level.Parent;
                continue;
            }

            if (root.Resolve(level.Kids[level.Taken++]) is not PdfDictionary node || !_seen.Add(node))
            {
                return null;
            }

            if (!node.Has("Kids"))
            {
                return node.Name("Type") is "Page" ? node : null;
            }

            if (node.List("Kids") is not { } kids)
            {
                return null;
            }

            _level = new Level(kids, level, level.Depth + 1);
        }

        return null;
    }

    private sealed record Level(List<object?> Kids, Level? Parent, int Depth)
    {
        public int Taken { get; set; }
    }
}
