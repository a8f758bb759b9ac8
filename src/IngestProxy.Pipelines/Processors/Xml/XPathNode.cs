using System.Text;
using System.Xml;
using System.Xml.XPath;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary>What tells two names with the same local part apart.</summary>
internal enum XPathNames
{
    /// <summary>Nothing tells them apart: all names are in no namespace.</summary>
    Local,

    /// <summary>The URI that the prefix is bound to.</summary>
    ByUri,

    /// <summary>The prefix as it is written, declared or not.</summary>
    ByPrefix,
}

/// <summary>What the options make of the tree that XPath sees.</summary>
internal readonly record struct XPathShape(XPathNames Names, bool KeepBlankText)
{
    public string NamespaceOf(XmlItem item) =>
        Names switch
        {
            XPathNames.Local => "",
            XPathNames.ByUri => item.NamespaceUri,
            _ => item.Prefix switch
            {
                "xml" => "http://www.w3.org/XML/1998/namespace",
                var prefix => prefix,
            },
        };
}

/// <summary>
/// A node of the tree that XPath sees: elements, attributes, and one text node for all that stands between two tags.
/// </summary>
internal sealed class XPathNode
{
    public required XPathNodeType Type { get; init; }

    /// <summary>
    /// The node's place in document order, which makes comparing two nodes cheap however many siblings they have.
    /// </summary>
    public required int Order { get; init; }

    public string Name { get; init; } = "";

    public string LocalName { get; init; } = "";

    public string NamespaceUri { get; init; } = "";

    public string Value { get; init; } = "";

    public XPathNode? Parent { get; init; }

    public XPathNode? Previous { get; private set; }

    /// <summary>The next sibling, or for an attribute, the next attribute.</summary>
    public XPathNode? Next { get; private set; }

    public XPathNode? FirstChild { get; private set; }

    public XPathNode? FirstAttribute { get; private set; }

    public static XPathNode Build(XmlItem document, XPathShape shape)
    {
        var root = new XPathNode { Type = XPathNodeType.Root, Order = 0 };
        new Builder(shape).AddChildren(document, root);
        return root;
    }

    /// <summary>
    /// Makes a document of the elements around a record, one inside the other. In document order they come before every
    /// node of the record.
    /// </summary>
    /// <returns>The innermost element.</returns>
    public static XPathNode BuildAncestors(IEnumerable<XmlItem> ancestors, XPathShape shape)
    {
        var builder = new Builder(shape, order: int.MinValue);
        var innermost = new XPathNode { Type = XPathNodeType.Root, Order = int.MinValue };
        foreach (var ancestor in ancestors)
        {
            XPathNode? lastSibling = null;
            innermost = builder.AddElement(ancestor, innermost, ref lastSibling);
        }

        return innermost;
    }

    private sealed class Builder(XPathShape shape, int order = 0)
    {
        private readonly StringBuilder _text = new();
        private int _order = order;

        public void AddChildren(XmlItem item, XPathNode parent)
        {
            XPathNode? lastSibling = null;
            foreach (var child in item.Children)
            {
                if (child.IsCharacterData)
                {
                    _text.Append(child.Value);
                }

                if (child.Kind != XmlNodeType.Element)
                {
                    continue;
                }

                EndText(parent, ref lastSibling);
                AddChildren(child, AddElement(child, parent, ref lastSibling));
            }

            EndText(parent, ref lastSibling);
        }

        public XPathNode AddElement(XmlItem item, XPathNode parent, ref XPathNode? lastSibling)
        {
            var element = Link(CreateNode(item, XPathNodeType.Element, parent), ref lastSibling);
            XPathNode? lastAttribute = null;
            foreach (var attribute in item.Attributes)
            {
                if (!attribute.DeclaresNamespace)
                {
                    Link(CreateNode(attribute, XPathNodeType.Attribute, element), ref lastAttribute);
                }
            }

            return element;
        }

        private static XPathNode Link(XPathNode node, ref XPathNode? lastSibling)
        {
            if (lastSibling is not null)
            {
                lastSibling.Next = node;
            }
            else if (node.Type == XPathNodeType.Attribute)
            {
                node.Parent!.FirstAttribute = node;
            }
            else
            {
                node.Parent!.FirstChild = node;
            }

            node.Previous = lastSibling;
            lastSibling = node;
            return node;
        }

        private void EndText(XPathNode parent, ref XPathNode? lastSibling)
        {
            var text = _text.ToString();
            _text.Clear();
            if (text.Length == 0 || (!shape.KeepBlankText && JavaText.IsBlank(text)))
            {
                return;
            }

            var node = new XPathNode
            {
                Type = XPathNodeType.Text,
                Order = ++_order,
                Value = text,
                Parent = parent,
            };
            Link(node, ref lastSibling);
        }

        private XPathNode CreateNode(XmlItem item, XPathNodeType type, XPathNode parent) =>
            new()
            {
                Type = type,
                Order = ++_order,
                Name = shape.Names == XPathNames.Local ? item.LocalName : item.Name,
                LocalName = item.LocalName,
                NamespaceUri = shape.NamespaceOf(item),
                Value = item.Value,
                Parent = parent,
            };
    }
}
