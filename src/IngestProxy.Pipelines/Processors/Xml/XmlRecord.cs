using System.Xml;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary>The document of one record of a feed.</summary>
internal sealed class XmlRecord : XmlItem
{
    public XmlRecord(XmlItem document, IReadOnlyList<XmlItem> ancestors)
        : base(XmlNodeType.Document)
    {
        Ancestors = ancestors;
        document.Children.ForEach(Add);
    }

    public override IReadOnlyList<XmlItem> Ancestors { get; }
}
