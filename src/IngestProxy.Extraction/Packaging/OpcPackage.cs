using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Markup;

namespace IngestProxy.Extraction.Packaging;

/// <summary>The parts of an Office file and the links between them (ECMA-376 Part 2).</summary>
internal sealed class OpcPackage(BoundedZip zip)
{
    private readonly Dictionary<string, Relationships> _relationships = new(StringComparer.OrdinalIgnoreCase);

    public BoundedZip Zip => zip;

    /// <summary>The links from the package itself.</summary>
    public Relationships Root => RelationshipsOf("");

    /// <summary>The document, workbook or presentation, if the package says which part that is.</summary>
    public string? DeclaredMainPart => Root.FirstOf("officeDocument") ?? Root.FirstOf("document");

    /// <returns>Null if there is no such part.</returns>
    public Stream? Open(string? part) => part is null ? null : zip.Open(part) ?? zip.Open(Uri.UnescapeDataString(part));

    public PartReader Read(string? part) => new(() => Open(part));

    /// <summary>Parts named <paramref name="prefix"/>, a number and <c>.xml</c>, in order: for when their list is lost.</summary>
    public IEnumerable<string> NumberedParts(string prefix) => zip.Entries
        .Select(entry => entry.Name)
        .Where(name => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))
        .Where(name => name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase))
        .OrderBy(name => name.Length)
        .ThenBy(name => name, StringComparer.OrdinalIgnoreCase);

    public Relationships RelationshipsOf(string part)
    {
        if (_relationships.TryGetValue(part, out var known)) return known;

        var name = part.LastIndexOf('/') + 1;
        using var xml = Read($"{part[..name]}_rels/{part[name..]}.rels");
        return _relationships[part] = new Relationships(xml, part);
    }
}
