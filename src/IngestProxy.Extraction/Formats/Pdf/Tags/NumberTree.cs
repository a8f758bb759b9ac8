using IngestProxy.Extraction.Formats.Pdf.Objects;

namespace IngestProxy.Extraction.Formats.Pdf.Tags;

/// <summary>A number tree (ISO 32000-1, 7.9.7), of which only as much is read as the keys so far have needed.</summary>
internal sealed class NumberTree(PdfDictionary root)
{
    private readonly Dictionary<long, object?> _values = [];
    private readonly Stack<object?> _unread = new([root]);
    private readonly HashSet<PdfDictionary> _seen = [];

    public object? Find(long key)
    {
        object? value;
        while (!_values.TryGetValue(key, out value) && _unread.TryPop(out var next))
        {
            if (root.Resolve(next) is PdfDictionary node && _seen.Add(node))
            {
                Read(node);
            }
        }

        return root.Resolve(value);
    }

    private void Read(PdfDictionary node)
    {
        var pairs = node.List("Nums") ?? [];
        var children = node.List("Kids") ?? [];
        for (var at = 0; at + 1 < pairs.Count; at += 2)
        {
            if (pairs[at] is long key)
            {
                _values[key] = pairs[at + 1];
            }
        }

        for (var at = children.Count - 1; at >= 0; at--)
        {
            _unread.Push(children[at]);
        }
    }
}
