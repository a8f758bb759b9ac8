using System.Text;
using System.Xml;
using System.Xml.XPath;
using IngestProxy.Pipelines.Execution;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary>
/// Lets .NET's XPath engine walk <see cref="XPathNode"/>s. The engine has no time limit, so the walk keeps one.
/// </summary>
internal sealed class TreeNavigator : XPathNavigator
{
    private readonly Walk _walk;
    private XPathNode _node;

    /// <param name="start">Its first place.</param>
    /// <param name="clock">Keeps the time limit.</param>
    /// <param name="around">The parent of the root element, and of its document, if that is a record in a feed.</param>
    public TreeNavigator(XPathNode start, ExpressionClock clock, XPathNode? around = null)
        : this(start, new Walk(clock, DocumentOf(start), around)) { }

    private TreeNavigator(XPathNode node, Walk walk)
    {
        _node = node;
        _walk = walk;
    }

    public override XPathNodeType NodeType => _node.Type;

    public override string Name => _node.Name;

    public override string LocalName => _node.LocalName;

    public override string NamespaceURI => _node.NamespaceUri;

    public override string Prefix => _node.Name[..Math.Max(0, _node.Name.Length - _node.LocalName.Length - 1)];

    public override string BaseURI => "";

    public override bool IsEmptyElement => _node is { Type: XPathNodeType.Element, FirstChild: null };

    public override XmlNameTable NameTable => _walk.Names;

    public override string Value =>
        _node.FirstChild switch
        {
            null => _walk.Read(_node),
            { Type: XPathNodeType.Text, Next: null } only => _walk.Read(only),
            _ => AppendText(_node, new StringBuilder()).ToString(),
        };

    public override XPathNavigator Clone()
    {
        _walk.Step();
        return new TreeNavigator(_node, _walk);
    }

    public override bool IsSamePosition(XPathNavigator other) => other is TreeNavigator same && same._node == _node;

    public override XmlNodeOrder ComparePosition(XPathNavigator? nav) =>
        (nav as TreeNavigator)?._node.Order.CompareTo(_node.Order) switch
        {
            null => XmlNodeOrder.Unknown,
            0 => XmlNodeOrder.Same,
            > 0 => XmlNodeOrder.Before,
            _ => XmlNodeOrder.After,
        };

    public override bool MoveTo(XPathNavigator other) => Go((other as TreeNavigator)?._node);

    public override bool MoveToParent()
    {
        var isAtTop = _node == _walk.Document || _node.Parent == _walk.Document;
        return Go(isAtTop ? _walk.Around ?? _node.Parent : _node.Parent);
    }

    public override void MoveToRoot() => Go(_walk.Document);

    public override bool MoveToFirstChild() => Go(_node.FirstChild);

    public override bool MoveToNext() => NodeType != XPathNodeType.Attribute && Go(_node.Next);

    public override bool MoveToPrevious() => NodeType != XPathNodeType.Attribute && Go(_node.Previous);

    public override bool MoveToFirstAttribute() => Go(_node.FirstAttribute);

    public override bool MoveToNextAttribute() => NodeType == XPathNodeType.Attribute && Go(_node.Next);

    // The tree has no namespace nodes, and without a DOCTYPE no attribute is an id.
    public override bool MoveToFirstNamespace(XPathNamespaceScope namespaceScope) => false;

    public override bool MoveToNextNamespace(XPathNamespaceScope namespaceScope) => false;

    public override bool MoveToId(string id) => false;

    private static XPathNode DocumentOf(XPathNode node) => node.Parent is { } parent ? DocumentOf(parent) : node;

    private bool Go(XPathNode? node)
    {
        _walk.Step();
        _node = node ?? _node;
        return node is not null;
    }

    private StringBuilder AppendText(XPathNode parent, StringBuilder text)
    {
        for (var child = parent.FirstChild; child is not null; child = child.Next)
        {
            AppendText(child, text.Append(_walk.Read(child)));
        }

        return text;
    }

    // What all clones of a navigator share.
    private sealed class Walk(ExpressionClock clock, XPathNode document, XPathNode? around)
    {
        public XPathNode Document => document;

        public XPathNode? Around => around;

        public NameTable Names => field ??= new NameTable();

        public void Step() => clock.Spend(1);

        public string Read(XPathNode node)
        {
            clock.Spend(1 + node.Value.Length);
            return node.Value;
        }
    }
}
