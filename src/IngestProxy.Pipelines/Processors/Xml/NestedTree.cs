using System.Xml;
using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Processors.Xml.Plain;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary>Turns elements into objects within objects, for the nested layout.</summary>
internal sealed class NestedTree(ProcessorConfig config, bool removeEmpty)
{
    private const string TextKey = "#text";

    // Where key_attribute gives the keys, the elements of the same name that lack the attribute get this key.
    private const string UnnamedKey = "#unnamed";

    // "|" and not "||": both spellings must be read, or the unread one would be refused as unknown.
    private readonly bool _toLower = config.Flag("to_lower") | config.Flag("to_lowercase");
    private readonly bool _forceContent = config.Flag("force_content");
    private readonly bool _forceArray = config.Flag("force_array");
    private readonly string? _keyAttribute = config.OptionalString("key_attribute");

    public bool RemovesNamespaces { get; } = config.Flag("remove_namespaces");

    /// <summary>
    /// Whether the text of an element that has both text and children includes the text of those children.
    /// </summary>
    public bool JoinsMixedText { get; } =
        config.OptionalString("mixed_content") switch
        {
            null => false,
            "text" => true,
            var other => throw config.Error("mixed_content", $"must be [text], got [{other}]"),
        };

    /// <returns>Null if the fast path cannot follow these options.</returns>
    public PlainShape? ToPlainShape(int maxDepth) =>
        RemovesNamespaces || JoinsMixedText || _keyAttribute is not null
            ? null
            : new PlainShape(_toLower, _forceContent, _forceArray, removeEmpty, maxDepth);

    /// <returns>Null if the root element is empty.</returns>
    public (string Key, Value Value)? RootOf(XmlItem document, Trial? trial)
    {
        var root = document.Root;
        if (ItemOf(root, keyAttribute: null, trial) is not { } value)
        {
            return null;
        }

        var isInList = _forceArray && (value is not MapValue || _forceContent);
        return (KeyOf(root), isInList ? new ListValue { value } : value);
    }

    // No element's own value is a list, so a list here is always the repeats of a name.
    private static void Add(MapValue members, string key, Value value, bool asArray)
    {
        var earlier = members.AddUnlessPresent(key, asArray ? new ListValue { value } : value);
        if (earlier is null)
        {
            return;
        }

        if (earlier is ListValue repeats)
        {
            repeats.Add(value);
        }
        else
        {
            members[key] = new ListValue { earlier, value };
        }
    }

    private static string DirectText(XmlItem element) =>
        element switch
        {
            { HasCharacterData: false } => "",
            { Children: [var only] } => JavaText.Trim(only.Value),
            _ => JavaText.Trim(
                string.Concat(element.Children.Where(child => child.IsCharacterData).Select(child => child.Value))
            ),
        };

    // Returns what an element adds to its parent. An empty element adds nothing, unless force_array or its key
    // attribute keeps a null in its place.
    private Value? ItemOf(XmlItem element, XmlItem? keyAttribute, Trial? trial)
    {
        if (ValueOf(element, keyAttribute, trial) is { } value)
        {
            return value;
        }

        return (_forceArray || keyAttribute is not null) && !removeEmpty ? NullValue.Instance : null;
    }

    private Value? ValueOf(XmlItem element, XmlItem? keyAttribute, Trial? trial)
    {
        MapValue? members = null;
        foreach (var attribute in element.Attributes)
        {
            var isLeftOut = attribute == keyAttribute || (removeEmpty && JavaText.IsBlank(attribute.Value));
            if (!isLeftOut)
            {
                members ??= new();
                Add(members, KeyOf(attribute), attribute.Value, asArray: false);
            }
        }

        members = WithChildren(members, element, trial);
        var text = DirectText(element);
        if (JavaText.IsBlank(text))
        {
            return members;
        }

        if (JoinsMixedText && element.Children.Count > 1)
        {
            text = JavaText.Trim(MixedText.Of(element, trial));
        }

        if (members is null && !_forceContent)
        {
            return text;
        }

        members ??= new();
        members[TextKey] = text;
        return members;
    }

    private MapValue? WithChildren(MapValue? members, XmlItem element, Trial? trial)
    {
        var groups = _keyAttribute is null ? null : FindKeyedGroups(element);
        foreach (var child in element.Children)
        {
            if (child.Kind != XmlNodeType.Element)
            {
                continue;
            }

            var group = groups?.GetValueOrDefault(KeyOf(child));
            var keyAttribute = group is null ? null : FindKeyAttribute(child);
            if (ItemOf(child, keyAttribute, trial) is not { } item)
            {
                continue;
            }

            members ??= new();
            if (group is null)
            {
                Add(members, KeyOf(child), item, _forceArray);
                continue;
            }

            // A group joins the members when it gets its first item.
            if (group.Count == 0)
            {
                Add(members, KeyOf(child), group, asArray: false);
            }

            var keyInGroup = keyAttribute is null ? UnnamedKey : ApplyCase(keyAttribute.Value.Trim());
            Add(group, keyInGroup, item, _forceArray);
        }

        return members;
    }

    // Makes an empty group for each name under which at least one child has the key attribute.
    private Dictionary<string, MapValue> FindKeyedGroups(XmlItem element) =>
        element
            .Children.Where(child => FindKeyAttribute(child) is not null)
            .Select(KeyOf)
            .Distinct()
            .ToDictionary(key => key, _ => new MapValue());

    private XmlItem? FindKeyAttribute(XmlItem element) =>
        element.Attributes.Find(attribute =>
            KeyOf(attribute) == ApplyCase(_keyAttribute!) && !string.IsNullOrWhiteSpace(attribute.Value)
        );

    private string KeyOf(XmlItem item) => ApplyCase(RemovesNamespaces ? item.LocalName : item.Name);

    private string ApplyCase(string name) => _toLower ? name.ToLowerInvariant() : name;
}
