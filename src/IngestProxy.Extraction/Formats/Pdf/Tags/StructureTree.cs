using IngestProxy.Extraction.Formats.Pdf.Objects;

namespace IngestProxy.Extraction.Formats.Pdf.Tags;

/// <summary>
/// The structure tree of a tagged file (ISO 32000-1, 14.7). It is read upwards from each page's marked content, so
/// that a page costs only its own elements.
/// </summary>
internal sealed class StructureTree
{
    // A file keeps each object that was read. Pages past this many elements are laid out without their tags.
    private const int MostElements = 100_000,
        MostOfPage = 20_000;

    private const int MostDepth = 64,
        MostRoleSteps = 8;

    private readonly PdfDictionary _root;
    private readonly PdfDictionary? _roles;
    private readonly Dictionary<int, Tag?> _tags = [];
    private readonly Dictionary<PdfDictionary, Dictionary<int, int>> _childIndexes = [];
    private readonly NumberTree _parents;

    private StructureTree(PdfDictionary root, PdfDictionary parents) =>
        (_root, _roles, _parents) = (root, root.Dictionary("RoleMap"), new NumberTree(parents));

    public static StructureTree? Open(PdfDictionary? catalog) =>
        catalog?.Dictionary("StructTreeRoot") is { } root && root.Dictionary("ParentTree") is { } parents
            ? new StructureTree(root, parents)
            : null;

    /// <returns>The element of each number of marked content; null if the page has none.</returns>
    public Tag?[]? TagsOf(PdfDictionary page)
    {
        if (page.Number("StructParents") is not { } key || _parents.Find(key) is not List<object?> items)
        {
            return null;
        }

        if (items.Count > MostOfPage || _tags.Count + items.Count > MostElements)
        {
            return null;
        }

        var tags = new Tag?[items.Count];
        for (var index = 0; index < tags.Length; index++)
        {
            if (items[index] is PdfReference element)
            {
                tags[index] = Read(element.Number, MostDepth);
            }
        }

        return tags;
    }

    private Tag? Read(int number, int depthLeft)
    {
        if (_tags.TryGetValue(number, out var known))
        {
            return known;
        }

        // The entry also ends a loop of parents.
        _tags[number] = null;
        if (depthLeft == 0 || _root.Origin.File.Load(number) is not PdfDictionary element)
        {
            return null;
        }

        if (element == _root || element.Name("S") is not { } type)
        {
            return null;
        }

        var parent = element.ReferenceAt("P") is { } above ? Read(above, depthLeft - 1) : null;
        if (parent is { Depth: >= MostDepth })
        {
            return null;
        }

        var (kind, level) = RoleOf(type);
        var index = IndexOf(number, parent?.Element ?? _root);
        return _tags[number] = new Tag(element, kind, parent, index) { Level = level };
    }

    private int IndexOf(int number, PdfDictionary parent)
    {
        const int FewChildren = 32;
        if (!parent.Has("K") || parent.List("K") is not { } children)
        {
            return 0;
        }

        if (children.Count <= FewChildren)
        {
            return children.FindIndex(child => child is PdfReference reference && reference.Number == number);
        }

        if (!_childIndexes.TryGetValue(parent, out var indexes))
        {
            _childIndexes[parent] = indexes = new Dictionary<int, int>(children.Count);
            for (var index = 0; index < children.Count; index++)
            {
                if (children[index] is PdfReference child)
                {
                    indexes[child.Number] = index;
                }
            }
        }

        return indexes.GetValueOrDefault(number);
    }

    private (TagKind Kind, int Level) RoleOf(string? type)
    {
        for (var step = 0; step < MostRoleSteps && type is not null; step++, type = _roles?.Name(type))
        {
            if (type is ['H', >= '1' and <= '9' and var digit])
            {
                return (TagKind.Heading, digit - '0');
            }

            if (type is "Title")
            {
                return (TagKind.Heading, 1);
            }

            if (KindOf(type) is { } kind)
            {
                return (kind, 0);
            }
        }

        return (TagKind.Other, 0);
    }

    private static TagKind? KindOf(string type) =>
        type switch
        {
            "P" or "Caption" or "TOCI" or "BibEntry" => TagKind.Paragraph,
            "H" => TagKind.Heading,
            "Code" => TagKind.Code,
            "L" => TagKind.List,
            "LI" => TagKind.Item,
            "Note" or "FENote" => TagKind.Note,
            "Figure" or "Formula" => TagKind.Figure,
            "Table" => TagKind.Table,
            "TR" => TagKind.Row,
            "TD" or "TH" => TagKind.Cell,
            "Span" or "Link" or "Lbl" or "LBody" => TagKind.Other,
            _ => null,
        };
}
