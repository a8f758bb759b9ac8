using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using System.Xml;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary>Parses XML 1.0. Nothing external is ever opened: no reader here has a resolver.</summary>
internal static partial class XmlTreeReader
{
    private const int MaxEntityChars = 1_000_000;

    /// <summary>
    /// A part of a larger document comes with the prefixes that were declared around it, and their URIs.
    /// </summary>
    /// <exception cref="XmlException">It is not well-formed, or is past a limit.</exception>
    public static XmlItem Read(
        string xml,
        XmlDialect dialect,
        int maxDepth,
        IReadOnlyDictionary<string, string>? prefixes = null
    )
    {
        // The reader's own way of skipping a DOCTYPE ends at any ] in a comment. The lines stay, for the positions of
        // errors.
        if (
            dialect.Doctype == DtdProcessing.Ignore
            && Doctype().Match(xml).Groups["doctype"] is { Success: true } doctype
        )
        {
            var lines = new string('\n', doctype.ValueSpan.Count('\n'));
            xml = string.Concat(xml.AsSpan(0, doctype.Index), lines, xml.AsSpan(doctype.Index + doctype.Length));
        }

        if (dialect.KnowsHtmlEntities)
        {
            xml = HtmlEntities.Replace(xml);
        }

        using var reader = Open(Version11().Replace(xml, "${start}1.0", 1), dialect, prefixes);
        var document = new XmlItem(XmlNodeType.Document);
        var open = new Stack<XmlItem>([document]);
        List<string> text = [];
        while (reader.Read())
        {
            var kind = reader.NodeType;
            if (kind is XmlNodeType.Text or XmlNodeType.Whitespace or XmlNodeType.SignificantWhitespace)
            {
                var isIndentation = kind != XmlNodeType.Text && text.Count == 0 && !open.Peek().HasCharacterData;
                if (open.Count > 1 && !(isIndentation && dialect.SkipsIndentation))
                {
                    text.Add(reader.Value);
                }

                continue;
            }

            if ((text is [var only] ? only : string.Concat(CollectionsMarshal.AsSpan(text))) is { Length: > 0 } whole)
            {
                open.Peek().Add(new XmlItem(XmlNodeType.Text, value: whole));
            }

            text.Clear();
            var isPrologue = kind is XmlNodeType.XmlDeclaration or XmlNodeType.DocumentType;
            if (kind == XmlNodeType.Element)
            {
                ReadElement(reader, dialect, open, maxDepth);
            }
            else if (kind == XmlNodeType.EndElement)
            {
                open.Pop();
            }
            else if (!isPrologue)
            {
                open.Peek().Add(new XmlItem(kind, value: reader.Value));
            }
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
                place.LinePosition
            );
        }

        var namespaces = dialect.Namespaces;
        var element = new XmlItem(XmlNodeType.Element, reader.Name, "", namespaces ? reader.NamespaceURI : "");
        open.Peek().Add(element);
        if (!reader.IsEmptyElement)
        {
            open.Push(element);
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
        // Only the older reader can switch namespaces off, and only the newer one limits entities and adds default
        // attributes.
        if (dialect.Namespaces || dialect.AppliesDoctypeIn(xml))
        {
            var settings = new XmlReaderSettings
            {
                DtdProcessing = dialect.Doctype,
                XmlResolver = null,
                MaxCharactersFromEntities = MaxEntityChars,
            };
            var names =
                !dialect.Namespaces ? new AnyPrefix()
                : prefixes is null ? null
                : Bind(prefixes);
            var context = names is null ? null : new XmlParserContext(null, names, null, XmlSpace.None);
            return XmlReader.Create(new StringReader(xml), settings, context);
        }

        // Given a string, it makes a buffer of that length, and not one of 8 KB.
        return new XmlTextReader(xml, XmlNodeType.Document, context: null)
        {
            Namespaces = false,
            Normalization = true,
            EntityHandling = EntityHandling.ExpandEntities,
            DtdProcessing = dialect.Doctype == DtdProcessing.Ignore ? DtdProcessing.Ignore : DtdProcessing.Prohibit,
            XmlResolver = null,
        };
    }

    private static XmlNamespaceManager Bind(IReadOnlyDictionary<string, string> prefixes)
    {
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

    // No group gives back what it has taken, so the time is linear.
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
