using System.Xml;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary>The rules by which XML is read, beyond being well-formed.</summary>
/// <param name="Namespaces">
/// Whether prefixes must be declared, with the declarations left out. If not, they are plain characters.
/// </param>
/// <param name="Doctype">Whether a DOCTYPE is refused, is passed over, or has its internal subset applied.</param>
internal readonly record struct XmlDialect(bool Namespaces, DtdProcessing Doctype)
{
    public static XmlDialect PlainWithDoctype => new(Namespaces: false, DtdProcessing.Parse);

    /// <summary>
    /// Whether white space before an element's first text is left out, which in most XML is a third of all nodes.
    /// </summary>
    public bool SkipsIndentation { get; init; }

    /// <summary>Whether HTML's named entities are known.</summary>
    public bool KnowsHtmlEntities { get; init; }

    /// <summary>
    /// Whether the XML may have a DTD that is applied, whose entities can expand a small text to any size.
    /// </summary>
    public bool AppliesDoctypeIn(string xml) =>
        Doctype == DtdProcessing.Parse && xml.Contains("<!DOCTYPE", StringComparison.Ordinal);
}
