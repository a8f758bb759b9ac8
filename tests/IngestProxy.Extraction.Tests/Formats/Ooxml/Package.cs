using System.IO.Compression;
using IngestProxy.Extraction.Tests.Containers;

namespace IngestProxy.Extraction.Tests.Formats.Ooxml;

/// <summary>
/// Builds an Office package. The main part is written last, so that cutting the file damages it first.
/// </summary>
internal sealed class Package(string main, string mainType, bool strict = false)
{
    private readonly List<(string Name, object Content)> _parts = [];
    private readonly Dictionary<string, string> _links = [];

    private string Base => strict ? "http://purl.oclc.org/ooxml" : "http://schemas.openxmlformats.org";

    private string LinkTypes =>
        strict ? $"{Base}/officeDocument/relationships" : $"{Base}/officeDocument/2006/relationships";

    public static Package Word(string body, bool strict = false) =>
        new Package(
            "word/document.xml",
            "openxmlformats-officedocument.wordprocessingml.document.main+xml",
            strict
        ).Xml("word/document.xml", $"<body>{body}</body>");

    public static string Paragraph(string text) => $"<p><r><t>{text}</t></r></p>";

    /// <summary>Adds a part with <paramref name="content"/> inside its root element.</summary>
    public Package Xml(string name, string content) =>
        File(
            name,
            $"<root xmlns='{Base}/main' xmlns:r='{LinkTypes}' "
                + $"xmlns:mc='{Base}/markup-compatibility/2006'>{content}</root>"
        );

    /// <summary>Adds a part, and a link to it from <paramref name="source"/> whose id is the part's name.</summary>
    public Package Related(string kind, string name, string content, string? source = null) =>
        Xml(name, content).Link(kind, name, source);

    public Package File(string name, object content)
    {
        _parts.Add((name, content));
        return this;
    }

    public Package Link(string kind, string target, string? source = null, bool external = false)
    {
        var where = external ? $"Target='{target}' TargetMode='External'" : $"Target='/{target}'";
        source ??= main;
        _links[source] =
            _links.GetValueOrDefault(source) + $"<Relationship Id='{target}' Type='{LinkTypes}/{kind}' {where}/>";
        return this;
    }

    public byte[] ToBytes(CompressionLevel level = CompressionLevel.Fastest) =>
        Build.Zip(
            level,
            streamed: false,
            [
                (
                    "[Content_Types].xml",
                    $"<Types><Override PartName='/{main}' ContentType='application/vnd.{mainType}'/></Types>"
                ),
                (
                    "_rels/.rels",
                    $"<Relationships><Relationship Id='a' Type='{LinkTypes}/officeDocument' "
                        + $"Target='{main}'/></Relationships>"
                ),
                .. _links.Select(links =>
                    (
                        links.Key.Insert(links.Key.LastIndexOf('/'), "/_rels") + ".rels",
                        (object)$"<Relationships>{links.Value}</Relationships>"
                    )
                ),
                .. _parts.OrderBy(part => part.Name == main),
            ]
        );

    public string Text() => Reader.Read(ToBytes()).Text;
}
