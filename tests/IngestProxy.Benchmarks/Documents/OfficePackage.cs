using System.IO.Compression;
using System.Text;

namespace IngestProxy.Benchmarks.Documents;

/// <summary>
/// The zip of an Office file: its parts, their types and relationships, and what all three applications put there.
/// </summary>
internal sealed class OfficePackage(Prose prose)
{
    public const string Schemas = "http://schemas.openxmlformats.org";
    public const string Relationships = $"{Schemas}/officeDocument/2006/relationships";
    public const string Drawing = $"{Schemas}/drawingml/2006/main";
    private const string Office = "application/vnd.openxmlformats-officedocument.";

    private readonly List<(string Name, byte[] Data)> _parts = [];
    private readonly List<string> _types = [];
    private readonly Dictionary<string, List<string>> _links = [];

    public void Add(string name, string type, string xml)
    {
        _types.Add(
            $"""<Override PartName="/{name}" ContentType="{(type.Contains('/') ? type : $"{Office}{type}+xml")}"/>"""
        );
        _parts.Add((name, Xml(xml)));
    }

    /// <summary>
    /// Relates a part, or the package if <paramref name="from"/> is empty, to another or to a URL, and gives the link's
    /// id.
    /// </summary>
    public string Link(string from, string type, string to)
    {
        var links = _links.TryGetValue(from, out var known) ? known : _links[from] = [];
        var target = to.Contains(':')
            ? $"Target=\"{to}\" TargetMode=\"External\""
            : $"Target=\"{new Uri($"file:///{from}").MakeRelativeUri(new Uri($"file:///{to}"))}\"";
        if (!type.Contains(':'))
        {
            type = $"{Relationships}/{type}";
        }

        links.Add($"""<Relationship Id="rId{links.Count + 1}" Type="{type}" {target}/>""");
        return $"rId{links.Count}";
    }

    /// <summary>Adds a part and relates <paramref name="from"/> to it.</summary>
    public string Add(string from, string relation, string name, string type, string xml)
    {
        Add(name, type, xml);
        return Link(from, relation, name);
    }

    public string AddPicture(string from)
    {
        var name = $"{from.Split('/')[0]}/media/image{_parts.Count}.png";
        _parts.Add((name, Picture.Make(prose).Png()));
        return Link(from, "image", name);
    }

    public void AddTheme(string from, string name)
    {
        string[] colours =
        [
            "dk1",
            "lt1",
            "dk2",
            "lt2",
            .. Enumerable.Range(1, 6).Select(accent => $"accent{accent}"),
            "hlink",
            "folHlink",
        ];
        var fonts =
            $"""<a:latin typeface="Calibri"/><a:ea typeface=""/><a:cs typeface=""/>"""
            + Prose.Repeat(46, _ => $"""<a:font script="{prose.Name()[..4]}" typeface="{prose.Name()}"/>""");
        var fills = Prose.Repeat(3, fill =>
            $"""<a:solidFill><a:schemeClr val="phClr"><a:tint val="{fill}0000"/></a:schemeClr></a:solidFill>"""
        );
        Add(
            from,
            "theme",
            name,
            "theme",
            $"""
            <a:theme xmlns:a="{Drawing}" name="Office"><a:themeElements><a:clrScheme name="Office">
            {string.Concat(
                colours.Select(colour => $"<a:{colour}><a:srgbClr val=\"{prose.Hex()[2..]}\"/></a:{colour}>")
            )}</a:clrScheme>
            <a:fontScheme name="Office"><a:majorFont>{fonts}</a:majorFont><a:minorFont>{fonts}</a:minorFont></a:fontScheme>
            <a:fmtScheme name="Office"><a:fillStyleLst>{fills}</a:fillStyleLst>
            <a:lnStyleLst>{Prose.Repeat(3, line =>
                $"<a:ln w=\"{line * 6350}\"><a:prstDash val=\"solid\"/></a:ln>"
            )}</a:lnStyleLst>
            <a:effectStyleLst>{Prose.Repeat(3, _ => "<a:effectStyle><a:effectLst/></a:effectStyle>")}</a:effectStyleLst>
            <a:bgFillStyleLst>{fills}</a:bgFillStyleLst></a:fmtScheme></a:themeElements></a:theme>
            """
        );
    }

    public byte[] Finish(string application)
    {
        AddProperties(application);
        var types = Xml(
            $"""
            <Types xmlns="{Schemas}/package/2006/content-types"><Default Extension="png" ContentType="image/png"/>
            <Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
            <Default Extension="xml" ContentType="application/xml"/>{string.Concat(_types)}</Types>
            """
        );
        var links = _links
            .OrderBy(part => part.Key.Length)
            .Select(part =>
                (
                    part.Key.Insert(part.Key.LastIndexOf('/') + 1, "_rels/") + ".rels",
                    Xml(
                        $"""<Relationships xmlns="{Schemas}/package/2006/relationships">{string.Concat(part.Value)}</Relationships>"""
                    )
                )
            );

        var file = new MemoryStream();
        using (var zip = new ZipArchive(file, ZipArchiveMode.Create))
        {
            foreach (var (name, data) in links.Prepend(("[Content_Types].xml", types)).Concat(_parts))
            {
                var isPicture = name.EndsWith(".png", StringComparison.Ordinal);
                var entry = zip.CreateEntry(
                    name,
                    isPicture ? CompressionLevel.NoCompression : CompressionLevel.Optimal
                );
                entry.LastWriteTime = new DateTime(1980, 1, 2);
                using var stream = entry.Open();
                stream.Write(data);
            }
        }

        return file.ToArray();
    }

    private void AddProperties(string application)
    {
        const string CoreType = "application/vnd.openxmlformats-package.core-properties+xml";
        Add(
            "",
            $"{Schemas}/package/2006/relationships/metadata/core-properties",
            "docProps/core.xml",
            CoreType,
            $"""
            <cp:coreProperties xmlns:cp="{Schemas}/package/2006/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/"
             xmlns:dcterms="http://purl.org/dc/terms/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
            <dc:title>{prose.Heading()}</dc:title><dc:creator>{prose.Person()}</dc:creator>
            <cp:lastModifiedBy>{prose.Person()}</cp:lastModifiedBy><cp:revision>{prose.Between(2, 40)}</cp:revision>
            <dcterms:created xsi:type="dcterms:W3CDTF">{prose.Date():s}Z</dcterms:created>
            <dcterms:modified xsi:type="dcterms:W3CDTF">2025-06-02T14:10:00Z</dcterms:modified></cp:coreProperties>
            """
        );
        Add(
            "",
            "extended-properties",
            "docProps/app.xml",
            "extended-properties",
            $"""
            <Properties xmlns="{Schemas}/officeDocument/2006/extended-properties"><TotalTime>{prose.Between(
                5,
                900
            )}</TotalTime>
            <Application>{application}</Application><Company>{prose.Name()}</Company><AppVersion>16.0000</AppVersion></Properties>
            """
        );
    }

    // Office writes a part on one line.
    private static byte[] Xml(string xml) =>
        Encoding.UTF8.GetBytes(
            "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\r\n" + xml.ReplaceLineEndings("")
        );
}
