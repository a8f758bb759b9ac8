using System.Collections.Immutable;
using System.Text.RegularExpressions;
using System.Xml;
using IngestProxy.Pipelines.Processors.Xml;

namespace IngestProxy.Commands.Feeds.Reading;

/// <summary>What a record needs of the feed around it.</summary>
/// <param name="Doctype">As it is written; empty if there is none.</param>
/// <param name="Prefixes">
/// Those that are declared here, with their URIs. That of the default namespace is empty.
/// </param>
internal sealed partial record FeedContext(string Doctype, ImmutableDictionary<string, string> Prefixes)
{
    // Each open element holds its attributes, so those of a longer tag are not kept.
    private const int LongestKeptTag = 64 << 10;

    public static FeedContext None { get; } = new("", []);

    /// <summary>The elements around this place, outermost first, with their attributes and no children.</summary>
    public ImmutableList<XmlItem> Ancestors { get; init; } = [];

    /// <summary>
    /// The references to entities that are other files or hold elements, and so may stand for records.
    /// </summary>
    public static HashSet<string> IncludesOf(string doctype) =>
        [.. Include().Matches(doctype).Select(match => $"&{match.Groups[1]};")];

    /// <summary>The context with the prefixes that this tag declares.</summary>
    public FeedContext WithPrefixesOf(string tag)
    {
        if (!tag.Contains("xmlns", StringComparison.Ordinal))
        {
            return this;
        }

        var declarations =
            from attribute in AttributesOf(tag)
            where attribute.DeclaresNamespace
            select KeyValuePair.Create(attribute.Name == "xmlns" ? "" : attribute.LocalName, attribute.Value);
        return this with { Prefixes = Prefixes.SetItems(declarations) };
    }

    /// <summary>The context inside an element whose prefixes this one already has.</summary>
    public FeedContext Inside(string name, string tag)
    {
        var element = new XmlItem(XmlNodeType.Element, name, "", NamespaceOf(name));
        foreach (var attribute in tag.Length <= LongestKeptTag && tag.Contains('=') ? AttributesOf(tag) : [])
        {
            var uri = attribute.Prefix == "" ? "" : NamespaceOf(attribute.Name);
            element.Add(new XmlItem(XmlNodeType.Attribute, attribute.Name, attribute.Value, uri));
        }

        return this with
        {
            Ancestors = Ancestors.Add(element),
        };
    }

    private string NamespaceOf(string name) =>
        name[..Math.Max(name.IndexOf(':'), 0)] is var prefix && prefix == "xml"
            ? "http://www.w3.org/XML/1998/namespace"
            : Prefixes.GetValueOrDefault(prefix, "");

    private List<XmlItem> AttributesOf(string tag)
    {
        try
        {
            var alone = $"{(tag.Contains('&') ? Doctype : "")}{tag.TrimEnd('>').TrimEnd('/')}/>";
            return XmlTreeReader.Read(alone, XmlDialect.PlainWithDoctype, maxDepth: 1).Root.Attributes;
        }
        catch (XmlException)
        {
            // A record that needs one of its prefixes, or an id from it, is then reported for that.
            return [];
        }
    }

    [GeneratedRegex("""<!ENTITY\s+([^\s%]+)\s+(?:SYSTEM|PUBLIC|"[^"<]*<|'[^'<]*<)""", RegexOptions.NonBacktracking)]
    private static partial Regex Include();
}
