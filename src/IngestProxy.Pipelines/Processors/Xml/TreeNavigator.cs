using System.Text;
using System.Xml;
using System.Xml.XPath;
using IngestProxy.Pipelines.Execution;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary>
/// Lets .NET's XPath engine walk <see cref="XPathNode"/>s. The engine has no time limit, so each move checks the clock.
/// </summary>
internal sealed class TreeNavigator : XPathNavigator
{
    private readonly SharedState _shared;
    private XPathNode _node;

    /// <param name="start">The node that the navigator starts at.</param>
    /// <param name="clock">Keeps the time limit.</param>
    /// <param name="recordParent">
    /// For a record of a feed, the element around it. It acts as the parent of the root element and of the document.
    /// </param>
    public TreeNavigator(XPathNode start, ExpressionClock clock, XPathNode? recordParent = null)
        : this(start, new SharedState(clock, DocumentOf(start), recordParent)) { }

    private TreeNavigator(XPathNode node, SharedState shared)
    {
        _node = node;
        _shared = shared;
    }

    public override XPathNodeType NodeType => _node.Type;

    public override string Name => _node.Name;

    public override string LocalName => _node.LocalName;

    public override string NamespaceURI => _node.NamespaceUri;

    public override string Prefix => _node.Name[..Math.Max(0, _node.Name.Length - _node.LocalName.Length - 1)];

    public override string BaseURI => "";

    public override bool IsEmptyElement => _node is { Type: XPathNodeType.Element, FirstChild: null };

    public override XmlNameTable NameTable => _shared.Names;

    public override string Value =>
        _node.FirstChild switch
        {
            null => _shared.Read(_node),
            { Type: XPathNodeType.Text, Next: null } only => _shared.Read(only),
            _ => AppendText(_node, new StringBuilder()).ToString(),
        };

    public override XPathNavigator Clone()
    {
        _shared.CountMove();
        return new TreeNavigator(_node, _shared);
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

    public override bool MoveTo(XPathNavigator other) => TryMoveTo((other as TreeNavigator)?._node);

    public override bool MoveToParent()
    {
        var isAtTop = _node == _shared.Document || _node.Parent == _shared.Document;
        var parent = isAtTop && _shared.RecordParent is not null ? _shared.RecordParent : _node.Parent;
        return TryMoveTo(parent);
    }

    public override void MoveToRoot() => TryMoveTo(_shared.Document);

    public override bool MoveToFirstChild() => TryMoveTo(_node.FirstChild);

    public override bool MoveToNext() => NodeType != XPathNodeType.Attribute && TryMoveTo(_node.Next);

    public override bool MoveToPrevious() => NodeType != XPathNodeType.Attribute && TryMoveTo(_node.Previous);

    public override bool MoveToFirstAttribute() => TryMoveTo(_node.FirstAttribute);

    public override bool MoveToNextAttribute() => NodeType == XPathNodeType.Attribute && TryMoveTo(_node.Next);

    // The tree has no namespace nodes, and without a DOCTYPE no attribute is an id.
    public override bool MoveToFirstNamespace(XPathNamespaceScope namespaceScope) => false;

    public override bool MoveToNextNamespace(XPathNamespaceScope namespaceScope) => false;

    public override bool MoveToId(string id) => false;

    private static XPathNode DocumentOf(XPathNode node) => node.Parent is { } parent ? DocumentOf(parent) : node;

    private bool TryMoveTo(XPathNode? node)
    {
        _shared.CountMove();
        _node = node ?? _node;
        return node is not null;
    }

    private StringBuilder AppendText(XPathNode parent, StringBuilder text)
    {
        for (var child = parent.FirstChild; child is not null; child = child.Next)
        {
            AppendText(child, text.Append(_shared.Read(child)));
        }

        return text;
    }

    // What all clones of a navigator share.
    private sealed class SharedState(ExpressionClock clock, XPathNode document, XPathNode? recordParent)
    {
        public XPathNode Document => document;

        public XPathNode? RecordParent => recordParent;

        public NameTable Names => field ??= new NameTable();

        public void CountMove() => clock.Charge(1);

        public string Read(XPathNode node)
        {
            clock.Charge(1 + node.Value.Length);
            return node.Value;
        }
    }
}
