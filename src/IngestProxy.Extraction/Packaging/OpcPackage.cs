using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Markup;

namespace IngestProxy.Extraction.Packaging;

/// <summary>The parts of an Office file and the links between them (ECMA-376 Part 2).</summary>
/// <param name="parts">The store that holds the parts.</param>
/// <param name="budget">Gets a gap for a part that is missing or cut off.</param>
internal sealed class OpcPackage(IFileStore parts, ExtractionBudget? budget = null)
{
    public const string ContentTypes = "[Content_Types].xml";
    private readonly Dictionary<string, Relationships> _relationships = new(StringComparer.OrdinalIgnoreCase);

    public IFileStore Parts => parts;

    /// <summary>The links from the package itself.</summary>
    public Relationships Root => RelationshipsOf("");

    /// <summary>The document, workbook or presentation, if the package says which part that is.</summary>
    public string? DeclaredMainPart => Root.FirstOf("officeDocument") ?? Root.FirstOf("document");

    /// <returns>Null if there is no such part.</returns>
    public Stream? Open(string? part) =>
        part is null ? null : parts.Open(part) ?? parts.Open(Uri.UnescapeDataString(part));

    /// <summary>Opens a part that should be there, and notes a gap if it is not.</summary>
    public Stream? OpenRequired(string? part)
    {
        var content = Open(part);
        if (part is not null && content is null)
        {
            budget?.NoteGap(parts.IsEncrypted(part) ? Gaps.Locked : Gaps.Damaged);
        }

        return content;
    }

    public PartReader Read(string? part) => new(() => Open(part), budget);

    public PartReader ReadRequired(string? part) => new(() => OpenRequired(part), budget);

    /// <summary>
    /// Finds a part's content type. An override for the part comes before the default for its extension (ECMA-376 Part
    /// 2, 10.1.2.4).
    /// </summary>
    public string? ContentTypeOf(string part)
    {
        if (parts is FlatPackage flat)
        {
            return flat.ContentTypeOf(part);
        }

        string? byExtension = null;
        using var xml = Read(ContentTypes);
        while (xml.NextDescendant(PartReader.Document))
        {
            var isOverrideForPart =
                xml.Name == "Override"
                && xml.Peek("PartName").TrimStart('/').Equals(part, StringComparison.OrdinalIgnoreCase);
            if (isOverrideForPart)
            {
                return xml["ContentType"];
            }

            if (xml.Name == "Default" && part.EndsWith($".{xml["Extension"]}", StringComparison.OrdinalIgnoreCase))
            {
                byExtension = xml["ContentType"];
            }
        }

        return byExtension;
    }

    /// <summary>
    /// Lists the parts named <paramref name="prefix"/>, a number and <c>.xml</c>, in order, for a package that has lost
    /// its list of them.
    /// </summary>
    public IEnumerable<string> NumberedParts(string prefix) =>
        parts
            .Names.Where(name => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))
            .Where(name => name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase))
            .OrderBy(name => name.Length)
            .ThenBy(name => name, StringComparer.OrdinalIgnoreCase);

    public Relationships RelationshipsOf(string part)
    {
        if (_relationships.TryGetValue(part, out var known))
        {
            return known;
        }

        var nameStart = part.LastIndexOf('/') + 1;
        using var xml = Read($"{part[..nameStart]}_rels/{part[nameStart..]}.rels");
        var relationships = new Relationships(xml, part);
        _relationships[part] = relationships;
        return relationships;
    }
}
