using System.Xml;
using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Transforms;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary>Writes elements as objects within objects, and then the results of the step's XPath expressions.</summary>
internal sealed class NestedLayout : IXmlLayout
{
    public const string IgnoreDoctype = "ignore_doctype";
    private const string TextKey = "#text";

    private readonly FieldPath? _target;
    private readonly XPathTargets? _xpath;
    private readonly bool _storeXml;
    private readonly bool _removeEmpty;
    private readonly bool _toLower;
    private readonly bool _removeNamespaces;
    private readonly bool _forceContent;
    private readonly bool _forceArray;

    /// <summary>Without a target, the root element goes to the top of the document.</summary>
    public NestedLayout(ProcessorConfig config, FieldPath? target, bool removeEmpty, PipelineOptions options)
    {
        _target = target;
        _storeXml = config.OptionalBoolean("store_xml") ?? true;
        _removeEmpty = removeEmpty;
        _toLower = config.Flag("to_lower") | config.Flag("to_lowercase");
        _removeNamespaces = config.Flag("remove_namespaces");
        _forceContent = config.Flag("force_content");
        _forceArray = config.Flag("force_array");

        // Parsing is always strict. These are accepted so that a pipeline written for any revision of the proposal loads.
        config.Flag("strict_parsing");
        if (config.OptionalString("parse_options") is not (null or "" or "strict") and var mode)
        {
            throw IngestException.IllegalArgument($"Invalid parse_options [{mode}]. Only 'strict' is supported.");
        }

        var namespaces = XPathTargets.ReadNamespaces(config);
        if (config.OptionalMap("xpath") is { Count: > 0 } expressions)
        {
            var names = namespaces is null || _removeNamespaces ? XPathNames.Local : XPathNames.ByUri;
            var shape = new XPathShape(names, KeepBlankText: !removeEmpty);
            _xpath = new XPathTargets(expressions, namespaces, shape, options.ExpressionTimeout);
        }

        var doctype = config.Flag(IgnoreDoctype) ? DtdProcessing.Ignore : DtdProcessing.Prohibit;
        if (_storeXml || _xpath is not null)
        {
            Dialect = new XmlDialect(_removeNamespaces || namespaces is not null, doctype) { SkipsIndentation = _xpath is null };
        }
    }

    public static IReadOnlyList<string> OwnOptions { get; } =
    [
        "store_xml", "to_lower", "to_lowercase", "remove_namespaces", "force_content", "force_array", "xpath", "namespaces",
        IgnoreDoctype, "strict_parsing", "parse_options",
    ];

    public XmlDialect? Dialect { get; }

    public IEnumerable<FieldWrite> Arrange(XmlItem tree, Trial? trial)
    {
        var root = tree.Root;
        if (_storeXml && ItemOf(root) is { } value)
        {
            var wrap = _forceArray && (value is not MapValue || _forceContent);
            if (wrap) value = new ListValue { value };
            yield return _target is null
                ? new FieldWrite(FieldPath.OfKey(KeyOf(root)), value, IsInSource: true)
                : new FieldWrite(_target, new MapValue { [KeyOf(root)] = value });
        }

        foreach (var write in _xpath?.Evaluate(tree, trial) ?? []) yield return write;
    }

    // What an element adds to its parent: nothing if it is empty, unless force_array keeps its place.
    private Value? ItemOf(XmlItem element) => ValueOf(element) ?? (_forceArray && !_removeEmpty ? NullValue.Instance : null);

    private Value? ValueOf(XmlItem element)
    {
        MapValue? members = null;
        foreach (var attribute in element.Attributes)
        {
            if (!(_removeEmpty && JavaText.IsBlank(attribute.Value)))
            {
                Add(members ??= new(), KeyOf(attribute), attribute.Value, asArray: false);
            }
        }

        foreach (var child in element.Children)
        {
            if (child.Kind == XmlNodeType.Element && ItemOf(child) is { } item) Add(members ??= new(), KeyOf(child), item, _forceArray);
        }

        var text = OwnText(element);
        if (JavaText.IsBlank(text)) return members;
        if (members is null && !_forceContent) return text;
        (members ??= new())[TextKey] = text;
        return members;
    }

    // No element's own value is a list, so a list here is always the repeats of a name.
    private static void Add(MapValue members, string key, Value value, bool asArray)
    {
        if (members.AddUnlessPresent(key, asArray ? new ListValue { value } : value) is not { } earlier) return;
        if (earlier is ListValue repeats) repeats.Add(value);
        else members[key] = new ListValue { earlier, value };
    }

    private static string OwnText(XmlItem element) => element switch
    {
        { HasCharacterData: false } => "",
        { Children: [var only] } => JavaText.Trim(only.Value),
        _ => JavaText.Trim(string.Concat(element.Children.Where(child => child.IsCharacterData).Select(child => child.Value))),
    };

    private string KeyOf(XmlItem item)
    {
        var name = _removeNamespaces ? item.LocalName : item.Name;
        return _toLower ? name.ToLowerInvariant() : name;
    }
}
