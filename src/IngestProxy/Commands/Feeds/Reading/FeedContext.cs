using System.Collections.Immutable;
using System.Text.RegularExpressions;
using System.Xml;
using IngestProxy.Pipelines.Processors.Xml;

namespace IngestProxy.Commands.Feeds.Reading;

/// <summary>What a record needs of the feed around it.</summary>
/// <param name="Doctype">As it is written; empty if there is none.</param>
/// <param name="Prefixes">Those that are declared here, with their URIs. That of the default namespace is empty.</param>
internal sealed partial record FeedContext(string Doctype, ImmutableDictionary<string, string> Prefixes)
{
    public static FeedContext None { get; } = new("", []);

    /// <summary>The references to entities that are other files or hold elements, and so may stand for records.</summary>
    public static HashSet<string> IncludesOf(string doctype) => [.. Include().Matches(doctype).Select(match => $"&{match.Groups[1]};")];

    /// <summary>The context inside the element with this tag.</summary>
    public FeedContext Inside(string tag)
    {
        if (!tag.Contains("xmlns", StringComparison.Ordinal)) return this;
        try
        {
            var alone = $"{(tag.Contains('&') ? Doctype : "")}{tag.TrimEnd('>').TrimEnd('/')}/>";
            var declarations =
                from attribute in XmlTreeReader.Read(alone, XmlDialect.PlainWithDoctype, maxDepth: 1).Root.Attributes
                where attribute.DeclaresNamespace
                select KeyValuePair.Create(attribute.Name == "xmlns" ? "" : attribute.LocalName, attribute.Value);
            return this with { Prefixes = Prefixes.SetItems(declarations) };
        }
        catch (XmlException)
        {
            // A record that needs one of its prefixes is then reported for it.
            return this;
        }
    }

    [GeneratedRegex("""<!ENTITY\s+([^\s%]+)\s+(?:SYSTEM|PUBLIC|"[^"<]*<|'[^'<]*<)""", RegexOptions.NonBacktracking)]
    private static partial Regex Include();
}
