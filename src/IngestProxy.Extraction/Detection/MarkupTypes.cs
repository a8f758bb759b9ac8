using System.Text.RegularExpressions;

namespace IngestProxy.Extraction.Detection;

/// <summary>Tells HTML and the dialects of XML by the start of the text.</summary>
internal static partial class MarkupTypes
{
    public const string Html = "text/html", Xhtml = "application/xhtml+xml", Xml = "application/xml";

    // An empty namespace stands for any.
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
        ("Workbook", "urn:schemas-microsoft-com:office:spreadsheet", "application/vnd.ms-spreadsheetml"),
        ("wordDocument", "", "application/vnd.ms-wordml"),
        ("package", "http://schemas.microsoft.com/office/2006/xmlPackage", "application/vnd.ms-word2006ml"),
        ("document", "urn:oasis:names:tc:opendocument:xmlns:office:1.0", "application/vnd.oasis.opendocument.tika.flat.document"),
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

    public static bool IsXml(string type) => type is Xml or "application/x-plist" or "application/vnd.adobe.xfdf"
        or "application/vnd.ms-spreadsheetml" or "application/vnd.ms-wordml" or "application/vnd.ms-word2006ml"
        || (type.Contains("+xml", StringComparison.Ordinal) && type != Xhtml);

    /// <param name="head">The start of the text, without leading white space.</param>
    /// <param name="namedXml">Whether the file's name says XML, which stands in for a missing declaration.</param>
    public static string? Detect(string head, bool namedXml)
    {
        var declared = head.StartsWith("<?xml", StringComparison.OrdinalIgnoreCase) || (namedXml && head.StartsWith('<'));
        var html = HtmlStart().IsMatch(head);
        if (!declared && !html && !head.StartsWith("<!--", StringComparison.Ordinal)) return null;

        var root = RootElement().Match(head);
        if (root.Success && DialectOf(root) is { } dialect) return dialect;
        if (declared) return root.Success || !html ? Xml : Html;
        if (html || HtmlFragmentRoot().IsMatch(root.Groups["name"].ValueSpan)) return WithHtmlTag(head) ?? Html;
        return WithHtmlTag(head) ?? (root.Success ? Xml : null);
    }

    /// <summary>The type of a text that has an <c>html</c> tag after other matter, such as the headers of a response.</summary>
    public static string? WithHtmlTag(string head) =>
        head.Contains("<html xmlns=", StringComparison.Ordinal) ? Xhtml : head.Contains("<html", StringComparison.Ordinal) ? Html : null;

    private static string? DialectOf(Match root)
    {
        var declaration = root.Groups["prefix"].Success ? "xmlns:" + root.Groups["prefix"].Value : "xmlns";
        var space = Attribute().Matches(root.Groups["attributes"].Value).FirstOrDefault(found => found.Groups[1].Value == declaration);
        var (name, uri) = (root.Groups["name"].Value, space?.Groups[2].Value);
        return Array.Find(Dialects, row => row.Root == name && (row.Namespace == "" || row.Namespace == uri)).Type;
    }

    [GeneratedRegex(
        @"\A(?:<(?:body|div|h1)\b|.{0,64}?<(?:!doctype\s+html|html|head|title)\b)", RegexOptions.IgnoreCase | RegexOptions.Singleline)]
    private static partial Regex HtmlStart();

    [GeneratedRegex(@"\A(?:html|body|p|link|script|frameset)\z", RegexOptions.IgnoreCase)]
    private static partial Regex HtmlFragmentRoot();

    // XML 1.0, section 2.8: what may come before the root. Nothing backtracks, so the time is linear.
    [GeneratedRegex(
        @"\A(?>\s+|<\?.*?\?>|<!--.*?-->|<![^-\[>][^\[>]*[\[>]|%[\w.-]+;|\]\s*>)*"
            + @"<(?:(?<prefix>[\w.-]+):)?(?<name>[\w.-]+)(?<attributes>[^>]*)",
        RegexOptions.Singleline)]
    private static partial Regex RootElement();

    [GeneratedRegex("""\s(xmlns[\w:.-]*)\s*=\s*["']([^"']*)""")]
    private static partial Regex Attribute();
}
