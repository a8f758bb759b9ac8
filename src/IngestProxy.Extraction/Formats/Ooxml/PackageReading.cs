using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Packaging;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Ooxml;

/// <summary>
/// One pass through a package. It sees to it that a part gives its text once, however many links lead to it.
/// </summary>
internal sealed class PackageReading(OpcPackage package, ExtractionContext context)
{
    private readonly HashSet<string> _visited = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> _hosts = [];

    public OpcPackage Package => package;

    public ExtractionContext Context => context;

    public TextSink Text => context.Text;

    /// <summary>Opens a part for its text, and remembers it as one that may embed files.</summary>
    /// <returns>An empty reader if the part has been opened before, or there is no room for its text.</returns>
    public PartReader Visit(string? part) => package.ReadRequired(Admit(part));

    /// <summary>The same, for a part that is not XML. Null in place of an empty reader.</summary>
    public Stream? VisitBinary(string? part) => package.OpenRequired(Admit(part));

    /// <summary>The same, for a part whose embedded file only repeats it, as a chart's workbook does.</summary>
    public PartReader VisitAlone(string part) => package.ReadRequired(!Text.IsFull && _visited.Add(part) ? part : null);

    /// <summary>Reads a part that the plain text may not need, so that damage to it is no gap in the text.</summary>
    /// <param name="part">Its name.</param>
    /// <param name="read">Reads it.</param>
    /// <param name="gaps">What to note if the plain text turns out to need it.</param>
    public T ReadForStructure<T>(string? part, Func<PartReader, T> read, out Gaps gaps)
    {
        var before = context.Budget.Gaps;
        using var xml = package.Read(part);
        var result = read(xml);
        gaps = context.Budget.Gaps;
        context.Budget.Gaps = before;
        return result;
    }

    /// <summary>A sink for text that is met before its place in the result.</summary>
    public TextSink NewAside() => context.Text.NewAside();

    public void WriteEmbeddedFiles()
    {
        foreach (var link in _hosts.SelectMany(host => package.RelationshipsOf(host).All))
        {
            if (!context.FollowsEmbedded)
            {
                return;
            }

            var isWanted =
                link.Kind is "package" or "oleObject" or "aFChunk" || (link.Kind is "image" && context.UsesOcr);
            if (isWanted)
            {
                WriteEmbeddedFile(link);
            }
        }
    }

    /// <summary>Writes the file that a link leads to, unless it has been written before.</summary>
    public void WriteEmbeddedFile(Relationship? link)
    {
        if (link is not { IsExternal: false } || !context.FollowsEmbedded || !_visited.Add(link.Target))
        {
            return;
        }

        using var content = package.OpenRequired(link.Target);
        if (content is null)
        {
            return;
        }

        var name = Path.GetFileName(link.Target);
        if (link.Kind is "aFChunk" && FileNames.ExampleOf(package.ContentTypeOf(link.Target)) is { } nameOfItsType)
        {
            // 17.17.2.1: the content type says how to import a part, whose name need not.
            using var spool = new Spool();
            var bytes = spool.Fill(content);
            var asTyped = new DocumentInput(bytes, nameOfItsType);
            context.ExtractEmbedded(new DocumentInput(bytes, name), inner => inner.Extract(asTyped));
        }
        else
        {
            context.ExtractEmbedded(content, name);
        }

        if (content is ForwardStream { IsDamaged: true })
        {
            context.Budget.NoteGap(Gaps.Damaged);
        }
    }

    /// <summary>Pictures, sounds and films, and the workbooks behind charts.</summary>
    public void ListUnreadFiles()
    {
        foreach (var part in package.Parts.Names.TakeWhile(_ => context.ListsEmbedded))
        {
            if (part.Split('/') is [.., "media" or "embeddings", not "" and var name] && !_visited.Contains(part))
            {
                context.ListUnread(name, () => package.Parts.Open(part), package.Parts.IsEncrypted(part));
            }
        }
    }

    private string? Admit(string? part)
    {
        if (part is null || Text.IsFull || !_visited.Add(part))
        {
            return null;
        }

        _hosts.Add(part);
        return part;
    }
}
