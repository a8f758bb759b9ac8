using System.Xml;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary>
/// A node of parsed XML: the document, an element, an attribute, or a piece of text, CDATA, comment or instruction.
/// </summary>
/// <param name="kind">
/// The kind of node. White space counts as text, and no two pieces of text stand side by side.
/// </param>
/// <param name="name">The name as the document wrote it, with its prefix.</param>
/// <param name="value">The text, which is empty for the document and for elements.</param>
/// <param name="namespaceUri">Empty unless the XML was read with <see cref="XmlDialect.Namespaces"/>.</param>
internal class XmlItem(XmlNodeType kind, string name = "", string value = "", string namespaceUri = "")
{
    private static readonly List<XmlItem> None = [];

    private List<XmlItem>? _attributes;
    private List<XmlItem>? _children;

    public XmlNodeType Kind { get; } = kind;

    public string Name { get; } = name;

    public string Value { get; } = value;

    public string NamespaceUri { get; } = namespaceUri;

    /// <summary>
    /// The elements around a record of a feed, outermost first and without their children. Any other node has none.
    /// </summary>
    public virtual IReadOnlyList<XmlItem> Ancestors => [];

    public string LocalName => Name[(Name.IndexOf(':') + 1)..];

    public string Prefix => Name[..Math.Max(Name.IndexOf(':'), 0)];

    /// <summary>The root element, if this node is a document.</summary>
    public XmlItem Root => Children.First(child => child.Kind == XmlNodeType.Element);

    public bool IsCharacterData => Kind is XmlNodeType.Text or XmlNodeType.CDATA;

    public bool DeclaresNamespace => Name == "xmlns" || Name.StartsWith("xmlns:", StringComparison.Ordinal);

    // These are lists because a foreach over an interface would allocate for each element. Only Add may change them.
    public List<XmlItem> Attributes => _attributes ?? None;

    public List<XmlItem> Children => _children ?? None;

    /// <summary>Whether any direct child is text or CDATA.</summary>
    public bool HasCharacterData { get; private set; }

    public void Add(XmlItem item)
    {
        HasCharacterData |= item.IsCharacterData;
        if (item.Kind == XmlNodeType.Attribute)
        {
            _attributes ??= [];
            _attributes.Add(item);
        }
        else
        {
            _children ??= [];
            _children.Add(item);
        }
    }
}
