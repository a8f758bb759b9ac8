using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Markup;

namespace IngestProxy.Extraction.Packaging;

/// <summary>The parts of an Office file and the links between them (ECMA-376 Part 2).</summary>
/// <param name="parts">Where they are kept.</param>
/// <param name="budget">Is told of a part that is cut off.</param>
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

    /// <summary>The same for a part that should be there, and whose text is lost if it is not.</summary>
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
    /// ECMA-376 Part 2, 10.1.2.4: an override for the part comes before the default for its extension.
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
            if (
                xml.Name == "Override"
                && xml.Peek("PartName").TrimStart('/').Equals(part, StringComparison.OrdinalIgnoreCase)
            )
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
    /// Parts named <paramref name="prefix"/>, a number and <c>.xml</c>, in order: for when their list is lost.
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

        var name = part.LastIndexOf('/') + 1;
        using var xml = Read($"{part[..name]}_rels/{part[name..]}.rels");
        return _relationships[part] = new Relationships(xml, part);
    }
}
