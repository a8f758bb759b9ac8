using System.Xml;
using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Markup;

namespace IngestProxy.Extraction.Formats.Xml;

/// <summary>
/// The properties of an XMP packet (ISO 16684-1), as PDFs and images carry it. A list gives its first item.
/// </summary>
internal sealed class XmpPacket
{
    public const string Basic = "http://ns.adobe.com/xap/1.0/",
        Pdf = "http://ns.adobe.com/pdf/1.3/";
    private const string Rdf = "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
        Core = "http://purl.org/dc/elements/1.1/";

    private readonly Dictionary<(string Namespace, string Name), string> _values = [];
    private readonly PropertyList? _all;

    /// <summary>A damaged packet gives the properties before the damage.</summary>
    /// <param name="packet">The XML.</param>
    /// <param name="all">
    /// Gets every value, also each item of a list and each field of a structure, under its qualified name.
    /// </param>
    public XmpPacket(ReadOnlyMemory<byte> packet, PropertyList? all = null)
    {
        _all = all;
        try
        {
            using var xml = XmlSource.Open(packet);
            if (xml.ReadToFollowing("RDF", Rdf))
            {
                ReadDescriptions(xml);
            }
        }
        catch (XmlException)
        {
            // Properties never cost a file its text.
        }
    }

    public string? this[string space, string name] => _values.GetValueOrDefault((space, name));

    /// <summary>Every field that the packet has a value for, the best source first.</summary>
    public IEnumerable<(Field Field, string? Value)> Fields()
    {
        yield return (Field.Keywords, this[Pdf, "Keywords"]);
        yield return (Field.CreatorTool, this[Basic, "CreatorTool"]);
        yield return (Field.Date, this[Basic, "CreateDate"]);
        yield return (Field.Modified, this[Basic, "ModifyDate"]);
        yield return (Field.MetadataDate, this[Basic, "MetadataDate"]);
        yield return (Field.Rating, this[Basic, "Rating"]);
        foreach (var ((space, name), value) in _values)
        {
            if (space == Core && DublinCore.FieldOf(name) is { } field)
            {
                yield return (field, value);
            }
        }
    }

    // Only the descriptions right under rdf:RDF are about the file. Deeper ones are about its history or its
    // ingredients.
    private void ReadDescriptions(XmlReader xml)
    {
        var root = xml.Depth;
        (string, string) property = ("", "");
        List<string?> path = [];
        while (xml.Read() && xml.Depth > root)
        {
            if (_all is { IsFull: false })
            {
                List(xml, path, xml.Depth - root - 1, _all);
            }

            if (xml.NodeType is XmlNodeType.Element && xml.Depth == root + 1)
            {
                while (xml.MoveToNextAttribute())
                {
                    Add((xml.NamespaceURI, xml.LocalName), xml.Value);
                }
            }
            else if (xml.NodeType is XmlNodeType.Element && xml.Depth == root + 2)
            {
                property = (xml.NamespaceURI, xml.LocalName);
            }
            else if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA && !_values.ContainsKey(property))
            {
                Add(property, xml.Value);
            }
        }
    }

    // A field of a structure is named by its path, as in xmpMM:History/stEvt:action. RDF's own elements are no part of
    // that.
    private static void List(XmlReader xml, List<string?> path, int level, PropertyList all)
    {
        const int DeepestPath = 16;
        if (level >= DeepestPath)
        {
            return;
        }

        path.RemoveRange(level, path.Count - level);
        if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
        {
            Add(null, xml.Value);
        }

        if (xml.NodeType is not XmlNodeType.Element)
        {
            return;
        }

        path.Add(xml.NamespaceURI is Rdf ? null : xml.Name);
        while (xml.MoveToNextAttribute())
        {
            if (xml is { NamespaceURI: Rdf, LocalName: "resource" })
            {
                Add(null, xml.Value);
            }
            else if (xml is { NamespaceURI: not Rdf, Prefix: not ("" or "xml" or "xmlns") })
            {
                Add(xml.Name, xml.Value);
            }
        }

        xml.MoveToElement();

        // A thumbnail is a picture in base64, and an extension schema describes properties without giving any.
        void Add(string? attribute, string value)
        {
            var name = string.Join('/', path.Append(attribute).OfType<string>());
            var isProperty =
                !name.EndsWith("GImg:image", StringComparison.Ordinal)
                && !name.StartsWith("pdfaExtension:", StringComparison.Ordinal);
            if (isProperty)
            {
                all.Add(name, value);
            }
        }
    }

    private void Add((string, string) property, string value)
    {
        if (!string.IsNullOrWhiteSpace(value))
        {
            _values.TryAdd(property, value.Trim());
        }
    }
}
