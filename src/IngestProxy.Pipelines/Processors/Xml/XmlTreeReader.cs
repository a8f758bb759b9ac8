using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using System.Xml;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary>The rules by which XML is read, beyond being well-formed.</summary>
internal enum XmlDialect
{
    /// <summary>Prefixes are plain characters in a name. No DOCTYPE.</summary>
    Plain,

    /// <summary>The same, but a DOCTYPE is accepted and its internal subset applies.</summary>
    PlainWithDoctype,

    /// <summary>Prefixes must be declared, and the declarations are left out. No DOCTYPE.</summary>
    Namespaces,
}

/// <summary>Parses XML 1.0. Nothing external is ever opened: no reader here has a resolver.</summary>
internal static partial class XmlTreeReader
{
    private const int MaxEntityChars = 1_000_000;

    /// <exception cref="XmlException">It is not well-formed, or is past a limit.</exception>
    public static XmlItem Read(string xml, XmlDialect dialect, int maxDepth)
    {
        using var reader = Open(Version11().Replace(xml, "${start}1.0", 1), dialect);
        var document = new XmlItem(XmlNodeType.Document);
        var open = new Stack<XmlItem>([document]);
        List<string> text = [];
        while (reader.Read())
        {
            var kind = reader.NodeType;
            if (kind is XmlNodeType.Text or XmlNodeType.Whitespace or XmlNodeType.SignificantWhitespace)
            {
                if (open.Count > 1) text.Add(reader.Value);
                continue;
            }

            if ((text is [var only] ? only : string.Concat(CollectionsMarshal.AsSpan(text))) is { Length: > 0 } whole)
            {
                open.Peek().Add(new XmlItem(XmlNodeType.Text, value: whole));
            }

            text.Clear();
            var isPrologue = kind is XmlNodeType.XmlDeclaration or XmlNodeType.DocumentType;
            if (kind == XmlNodeType.Element) ReadElement(reader, dialect, open, maxDepth);
            else if (kind == XmlNodeType.EndElement) open.Pop();
            else if (!isPrologue) open.Peek().Add(new XmlItem(kind, value: reader.Value));
        }

        return document;
    }

    private static void ReadElement(XmlReader reader, XmlDialect dialect, Stack<XmlItem> open, int maxDepth)
    {
        if (open.Count > maxDepth)
        {
            var place = (IXmlLineInfo)reader;
            throw new XmlException(
                $"Elements are nested more than {maxDepth} levels deep. Raise Pipelines:MaxXmlDepth to allow more.",
                null,
                place.LineNumber,
                place.LinePosition);
        }

        var namespaces = dialect == XmlDialect.Namespaces;
        var element = new XmlItem(XmlNodeType.Element, reader.Name, "", namespaces ? reader.NamespaceURI : "");
        open.Peek().Add(element);
        if (!reader.IsEmptyElement) open.Push(element);
        while (reader.MoveToNextAttribute())
        {
            var attribute = new XmlItem(XmlNodeType.Attribute, reader.Name, reader.Value, namespaces ? reader.NamespaceURI : "");
            if (!(namespaces && attribute.DeclaresNamespace)) element.Add(attribute);
        }
    }

    private static XmlReader Open(string xml, XmlDialect dialect)
    {
        var text = new StringReader(xml);
        if (dialect == XmlDialect.Namespaces) return XmlReader.Create(text, new XmlReaderSettings { XmlResolver = null });

        // Only the older reader can switch namespaces off, and only the newer one limits entities and adds default attributes.
        if (dialect == XmlDialect.PlainWithDoctype && xml.Contains("<!DOCTYPE", StringComparison.Ordinal))
        {
            var settings = new XmlReaderSettings
            {
                DtdProcessing = DtdProcessing.Parse,
                XmlResolver = null,
                MaxCharactersFromEntities = MaxEntityChars,
            };
            return XmlReader.Create(text, settings, new XmlParserContext(null, new AnyPrefix(), null, XmlSpace.None));
        }

        return new XmlTextReader(text)
        {
            Namespaces = false,
            Normalization = true,
            EntityHandling = EntityHandling.ExpandEntities,
            DtdProcessing = DtdProcessing.Prohibit,
            XmlResolver = null,
        };
    }

    [GeneratedRegex("""\A(?<start><\?xml\s+version\s*=\s*["'])1\.1(?=["'])""")]
    private static partial Regex Version11();

    // Gives each prefix a namespace of its own, declared or not, so that names clash only when they are spelled alike.
    private sealed class AnyPrefix() : XmlNamespaceManager(new NameTable())
    {
        public override string? LookupNamespace(string prefix) =>
            prefix is "" or "xml" or "xmlns" ? base.LookupNamespace(prefix) : NameTable!.Add(prefix);
    }
}
