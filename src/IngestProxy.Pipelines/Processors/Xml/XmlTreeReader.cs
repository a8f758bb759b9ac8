using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using System.Xml;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary>Parses XML 1.0. Nothing external is ever opened: no reader here has a resolver.</summary>
internal static partial class XmlTreeReader
{
    private const int MaxEntityChars = 1_000_000;

    /// <summary>
    /// Parses a document. For a part of a larger document, <paramref name="prefixes"/> has the prefixes that were
    /// declared around it, with their URIs.
    /// </summary>
    /// <exception cref="XmlException">The XML is not well-formed, or exceeds a limit.</exception>
    public static XmlItem Read(
        string xml,
        XmlDialect dialect,
        int maxDepth,
        IReadOnlyDictionary<string, string>? prefixes = null
    )
    {
        if (dialect.Doctype == DtdProcessing.Ignore)
        {
            xml = WithoutDoctype(xml);
        }

        if (dialect.KnowsHtmlEntities)
        {
            xml = HtmlEntities.Replace(xml);
        }

        // .NET refuses version 1.1, so such a document is read as 1.0.
        using var reader = Open(Version11().Replace(xml, "${start}1.0", 1), dialect, prefixes);
        return ReadTree(reader, dialect, maxDepth);
    }

    // The reader's own way of skipping a DOCTYPE ends at any ] in a comment. The line feeds stay, so that errors name
    // the right line.
    private static string WithoutDoctype(string xml)
    {
        var doctype = Doctype().Match(xml).Groups["doctype"];
        if (!doctype.Success)
        {
            return xml;
        }

        var lineFeeds = new string('\n', doctype.ValueSpan.Count('\n'));
        return string.Concat(xml.AsSpan(0, doctype.Index), lineFeeds, xml.AsSpan(doctype.Index + doctype.Length));
    }

    private static XmlItem ReadTree(XmlReader reader, XmlDialect dialect, int maxDepth)
    {
        var document = new XmlItem(XmlNodeType.Document);
        var openElements = new Stack<XmlItem>([document]);
        List<string> text = [];
        while (reader.Read())
        {
            var kind = reader.NodeType;
            if (kind is XmlNodeType.Text or XmlNodeType.Whitespace or XmlNodeType.SignificantWhitespace)
            {
                var isIndentation =
                    kind != XmlNodeType.Text && text.Count == 0 && !openElements.Peek().HasCharacterData;
                if (openElements.Count > 1 && !(isIndentation && dialect.SkipsIndentation))
                {
                    text.Add(reader.Value);
                }

                continue;
            }

            var joinedText = text.Count == 1 ? text[0] : string.Concat(CollectionsMarshal.AsSpan(text));
            if (joinedText.Length > 0)
            {
                openElements.Peek().Add(new XmlItem(XmlNodeType.Text, value: joinedText));
            }

            text.Clear();
            var isPrologue = kind is XmlNodeType.XmlDeclaration or XmlNodeType.DocumentType;
            if (kind == XmlNodeType.Element)
            {
                ReadElement(reader, dialect, openElements, maxDepth);
            }
            else if (kind == XmlNodeType.EndElement)
            {
                openElements.Pop();
            }
            else if (!isPrologue)
            {
                openElements.Peek().Add(new XmlItem(kind, value: reader.Value));
            }
        }

        return document;
    }

    private static void ReadElement(XmlReader reader, XmlDialect dialect, Stack<XmlItem> openElements, int maxDepth)
    {
        if (openElements.Count > maxDepth)
        {
            var place = (IXmlLineInfo)reader;
            throw new XmlException(
                $"Elements are nested more than {maxDepth} levels deep. Raise Pipelines:MaxXmlDepth to allow more.",
                null,
                place.LineNumber,
                place.LinePosition
            );
        }

        var namespaces = dialect.Namespaces;
        var element = new XmlItem(XmlNodeType.Element, reader.Name, "", namespaces ? reader.NamespaceURI : "");
        openElements.Peek().Add(element);
        if (!reader.IsEmptyElement)
        {
            openElements.Push(element);
        }

        while (reader.MoveToNextAttribute())
        {
            var attribute = new XmlItem(
                XmlNodeType.Attribute,
                reader.Name,
                reader.Value,
                namespaces ? reader.NamespaceURI : ""
            );
            if (!(namespaces && attribute.DeclaresNamespace))
            {
                element.Add(attribute);
            }
        }
    }

    private static XmlReader Open(string xml, XmlDialect dialect, IReadOnlyDictionary<string, string>? prefixes)
    {
        // Only XmlTextReader can switch namespaces off, and only XmlReader.Create limits entities and adds default
        // attributes.
        if (dialect.Namespaces || dialect.AppliesDoctypeIn(xml))
        {
            var settings = new XmlReaderSettings
            {
                DtdProcessing = dialect.Doctype,
                XmlResolver = null,
                MaxCharactersFromEntities = MaxEntityChars,
            };
            var names = NamespacesFor(dialect, prefixes);
            var context = names is null ? null : new XmlParserContext(null, names, null, XmlSpace.None);
            return XmlReader.Create(new StringReader(xml), settings, context);
        }

        // Given a string, this reader makes a buffer of the string's length, and not one of 8 KB.
        return new XmlTextReader(xml, XmlNodeType.Document, context: null)
        {
            Namespaces = false,
            Normalization = true,
            EntityHandling = EntityHandling.ExpandEntities,
            DtdProcessing = dialect.Doctype == DtdProcessing.Ignore ? DtdProcessing.Ignore : DtdProcessing.Prohibit,
            XmlResolver = null,
        };
    }

    private static XmlNamespaceManager? NamespacesFor(XmlDialect dialect, IReadOnlyDictionary<string, string>? prefixes)
    {
        if (!dialect.Namespaces)
        {
            return new AnyPrefix();
        }

        if (prefixes is null)
        {
            return null;
        }

        var names = new XmlNamespaceManager(new NameTable());
        foreach (var (prefix, uri) in prefixes)
        {
            if (prefix is not ("xml" or "xmlns"))
            {
                names.AddNamespace(prefix, uri);
            }
        }

        return names;
    }

    [GeneratedRegex("""\A(?<start><\?xml\s+version\s*=\s*["'])1\.1(?=["'])""")]
    private static partial Regex Version11();

    // The groups are atomic, so matching never backtracks and takes linear time.
    [GeneratedRegex(
        """
            \A (?>( \s+ | <!--.*?--> | <\?.*?\?> )*)
            (?<doctype> <!DOCTYPE\s (?>( [^\["'>]+ | "[^"]*" | '[^']*' )*)
              ( \[ (?>( [^\]"'<]+ | "[^"]*" | '[^']*' | <!--.*?--> | <\?.*?\?> | <!(?!--) )*) \] \s* )? > )
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Doctype();

    // Gives each prefix a namespace of its own, declared or not, so that names clash only when they are spelled alike.
    private sealed class AnyPrefix() : XmlNamespaceManager(new NameTable())
    {
        public override string? LookupNamespace(string prefix) =>
            prefix is "" or "xml" or "xmlns" ? base.LookupNamespace(prefix) : NameTable!.Add(prefix);
    }
}
