using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Packaging;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Ooxml;

/// <summary>One pass through a package. It sees to it that a part gives its text once, however many links lead to it.</summary>
internal sealed class PackageReading(OpcPackage package, ExtractionContext context)
{
    private readonly HashSet<string> _visited = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> _hosts = [];

    public OpcPackage Package => package;

    public ExtractionContext Context => context;

    public TextSink Text => context.Text;

    /// <summary>Opens a part for its text, and remembers it as one that may embed files.</summary>
    /// <returns>An empty reader if the part has been opened before, or there is no room for its text.</returns>
    public PartReader Visit(string? part) => package.Read(Admit(part));

    /// <summary>The same, for a part that is not XML. Null in place of an empty reader.</summary>
    public Stream? VisitBinary(string? part) => package.Open(Admit(part));

    /// <summary>The same, for a part whose embedded file only repeats it, as a chart's workbook does.</summary>
    public PartReader VisitAlone(string part) => package.Read(!Text.IsFull && _visited.Add(part) ? part : null);

    /// <summary>A sink for text that is met before its place in the result.</summary>
    public TextSink NewAside() => new(context.Request.MaxChars);

    public void WriteEmbeddedFiles()
    {
        foreach (var link in _hosts.SelectMany(host => package.RelationshipsOf(host).All))
        {
            if (!context.FollowsEmbedded) return;
            var isWanted = link.Kind is "package" or "oleObject" or "aFChunk" || (link.Kind is "image" && context.UsesOcr);
            if (!isWanted || link.IsExternal || !_visited.Add(link.Target)) continue;

            using var content = package.Open(link.Target);
            if (content is not null) context.ExtractEmbedded(content, Path.GetFileName(link.Target));
        }
    }

    /// <summary>Pictures, sounds and films, and the workbooks behind charts.</summary>
    public void ListUnreadFiles()
    {
        foreach (var entry in package.Zip.Entries.TakeWhile(_ => context.ListsEmbedded))
        {
            if (entry.Name.Split('/') is [.., "media" or "embeddings", not "" and var name] && !_visited.Contains(entry.Name))
            {
                context.ListUnread(name, () => package.Zip.Open(entry), entry.IsEncrypted);
            }
        }
    }

    private string? Admit(string? part)
    {
        if (part is null || Text.IsFull || !_visited.Add(part)) return null;
        _hosts.Add(part);
        return part;
    }
}
