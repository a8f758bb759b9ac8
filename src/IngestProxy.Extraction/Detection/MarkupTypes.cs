using System.Text.RegularExpressions;

namespace IngestProxy.Extraction.Detection;

/// <summary>Tells HTML and the dialects of XML by the start of the text.</summary>
internal static partial class MarkupTypes
{
    public const string Html = "text/html";
    public const string Xhtml = "application/xhtml+xml";
    public const string Xml = "application/xml";

    // These are Office's documents as one XML file: those of Word and Excel 2003, and a flat package of a later
    // version.
    public const string Word2003 = "application/vnd.ms-wordml";
    public const string Excel2003 = "application/vnd.ms-spreadsheetml";
    public const string FlatPackage = "application/vnd.ms-word2006ml";

    // An empty namespace matches any namespace.
    private static readonly (string Root, string Namespace, string Type)[] Dialects =
    [
        ("html", "http://www.w3.org/1999/xhtml", Xhtml),
        ("html", "", Html),
        ("HTML", "", Html),
        ("svg", "http://www.w3.org/2000/svg", "image/svg+xml"),
        ("rss", "", "application/rss+xml"),
        ("feed", "http://www.w3.org/2005/Atom", "application/atom+xml"),
        ("feed", "http://purl.org/atom/ns#", "application/atom+xml"),
        ("RDF", "", "application/rdf+xml"),
        ("Workbook", "urn:schemas-microsoft-com:office:spreadsheet", Excel2003),
        ("wordDocument", "", Word2003),
        ("package", "http://schemas.microsoft.com/office/2006/xmlPackage", FlatPackage),
        (
            "document",
            "urn:oasis:names:tc:opendocument:xmlns:office:1.0",
            "application/vnd.oasis.opendocument.tika.flat.document"
        ),
        ("stylesheet", "http://www.w3.org/1999/XSL/Transform", "application/xslt+xml"),
        ("root", "http://www.w3.org/1999/XSL/Format", "application/xslfo+xml"),
        ("xdp", "http://ns.adobe.com/xdp/", "application/vnd.adobe.xdp+xml"),
        ("xfdf", "http://ns.adobe.com/xfdf/", "application/vnd.adobe.xfdf"),
        ("FictionBook", "", "application/x-fictionbook+xml"),
        ("kml", "", "application/vnd.google-earth.kml+xml"),
        ("plist", "", "application/x-plist"),
        ("smil", "", "application/smil+xml"),
        ("xliff", "urn:oasis:names:tc:xliff:document:1.2", "application/x-xliff+xml"),
        ("playlist", "http://xspf.org/ns/0/", "application/xspf+xml"),
        ("newsMessage", "", "application/vnd.iptc.g2.newsmessage+xml"),
        ("DIF", "", "application/dif+xml"),
        ("MD_metadata", "", "text/iso19139+xml"),
        ("map", "http://docs.oasis-open.org/namespace", "application/dita+xml; format=map"),
        ("topic", "http://docs.oasis-open.org/namespace", "application/dita+xml; format=topic"),
        ("task", "http://docs.oasis-open.org/namespace", "application/dita+xml; format=task"),
        ("concept", "http://docs.oasis-open.org/namespace", "application/dita+xml; format=concept"),
    ];

    public static bool IsXml(string type) =>
        type is Xml or "application/x-plist" or "application/vnd.adobe.xfdf" or Excel2003 or Word2003 or FlatPackage
        || (type.Contains("+xml", StringComparison.Ordinal) && type != Xhtml);

    /// <param name="head">The start of the text, without leading white space.</param>
    /// <param name="named">
    /// The kind of text that the file's name suggests. A name that suggests XML makes up for a missing XML declaration.
    /// </param>
    public static string? Detect(string head, string? named)
    {
        if (!head.StartsWith('<'))
        {
            return null;
        }

        var root = RootElement().Match(head);
        var dialect = root.Success ? DialectOf(root) : null;
        var isDeclared = head.StartsWith("<?xml", StringComparison.OrdinalIgnoreCase);
        if (isDeclared || (named is not null && IsXml(named)))
        {
            var isMalformedPage = !root.Success && HtmlSigns.HasPageTag(head);
            return dialect ?? (isMalformedPage ? Html : Xml);
        }

        var startsWithComment = head.StartsWith("<!--", StringComparison.Ordinal);
        if (dialect is Html or Xhtml or Word2003 or Excel2003 or FlatPackage)
        {
            return dialect;
        }

        if (dialect is not null && startsWithComment)
        {
            return dialect;
        }

        // Markdown and templates may start with a tag or a comment. Only a whole page outranks their names.
        var markup = root.Success ? head.AsSpan(root.Groups["tag"].Index) : [];
        if (HtmlSigns.StartsPage(head) || HtmlSigns.StartsPage(markup))
        {
            return HtmlSigns.TypeOfPage(head);
        }

        if (named is not (null or Html or Xhtml))
        {
            return null;
        }

        if (HtmlSigns.StartsFragment(markup))
        {
            return HtmlSigns.TypeOfPage(head);
        }

        if (!startsWithComment || !root.Success)
        {
            return null;
        }

        return HtmlSigns.TypeOfPageAfterPreamble(head) ?? Xml;
    }

    private static string? DialectOf(Match root)
    {
        var declaration = root.Groups["prefix"].Success ? "xmlns:" + root.Groups["prefix"].Value : "xmlns";
        var namespaceAttribute = Attribute()
            .Matches(root.Groups["attributes"].Value)
            .FirstOrDefault(found => found.Groups[1].Value == declaration);
        var name = root.Groups["name"].Value;
        var uri = namespaceAttribute?.Groups[2].Value;
        return Array.Find(Dialects, row => row.Root == name && (row.Namespace == "" || row.Namespace == uri)).Type;
    }

    // Skips what may come before the root element (XML 1.0, section 2.8). Nothing backtracks, so the time is linear.
    [GeneratedRegex(
        @"\A(?>\s+|<\?.*?\?>|<!--.*?-->|<![^-\[>][^\[>]*[\[>]|%[\w.-]+;|\]\s*>)*"
            + @"(?<tag><)(?:(?<prefix>[\w.-]+):)?(?<name>[\w.-]+)(?<attributes>[^>]*)",
        RegexOptions.Singleline
    )]
    private static partial Regex RootElement();

    [GeneratedRegex("""\s(xmlns[\w:.-]*)\s*=\s*["']([^"']*)""")]
    private static partial Regex Attribute();
}
