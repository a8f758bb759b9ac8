using System.Xml;
using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Processors.Xml.Plain;
using IngestProxy.Pipelines.Transforms;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary>Writes elements as objects within objects, and then the results of the step's XPath expressions.</summary>
internal sealed class NestedLayout : IXmlLayout
{
    public const string IgnoreDoctype = "ignore_doctype";

    private readonly FieldPath? _target;
    private readonly XPathTargets? _xpath;
    private readonly bool _storeXml;
    private readonly NestedTree _tree;
    private readonly PlainShape? _plainShape;

    /// <summary>
    /// Reads the layout's options. Without a target, the root element goes to the top of the document.
    /// </summary>
    public NestedLayout(ProcessorConfig config, FieldPath? target, bool removeEmpty, PipelineOptions options)
    {
        _target = target;
        _storeXml = config.OptionalBoolean("store_xml") ?? true;
        _tree = new NestedTree(config, removeEmpty);

        // Parsing is always strict. The next two options are accepted so that a pipeline loads that was written for any
        // revision of the proposed xml processor.
        config.Flag("strict_parsing");
        var mode = config.OptionalString("parse_options");
        if (mode is not (null or "" or "strict"))
        {
            throw IngestException.IllegalArgument($"Invalid parse_options [{mode}]. Only 'strict' is supported.");
        }

        var namespaces = XPathTargets.ReadNamespaces(config);
        if (config.OptionalMap("xpath") is { Count: > 0 } expressions)
        {
            var names = namespaces is null || _tree.RemovesNamespaces ? XPathNames.Local : XPathNames.ByUri;
            var shape = new XPathShape(names, KeepBlankText: !removeEmpty);
            _xpath = new XPathTargets(expressions, namespaces, shape, options.ExpressionTimeout);
        }

        if (_storeXml && _xpath is null && namespaces is null)
        {
            _plainShape = _tree.ToPlainShape(options.MaxXmlDepth);
        }

        var doctype = config.Flag(IgnoreDoctype) ? DtdProcessing.Ignore : DtdProcessing.Prohibit;
        var knowsHtmlEntities = config.Flag("html_entities");
        if (_storeXml || _xpath is not null)
        {
            Dialect = new XmlDialect(_tree.RemovesNamespaces || namespaces is not null, doctype)
            {
                SkipsIndentation = _xpath is null && !_tree.JoinsMixedText,
                KnowsHtmlEntities = knowsHtmlEntities,
            };
        }
    }

    public static IReadOnlyList<string> ExclusiveOptions { get; } =
    [
        "store_xml",
        "to_lower",
        "to_lowercase",
        "remove_namespaces",
        "force_content",
        "force_array",
        "xpath",
        "namespaces",
        IgnoreDoctype,
        "strict_parsing",
        "parse_options",
        "mixed_content",
        "key_attribute",
        "html_entities",
    ];

    public XmlDialect? Dialect { get; }

    public IEnumerable<FieldWrite> Arrange(XmlItem tree, Trial? trial)
    {
        if (_storeXml && _tree.RootOf(tree, trial) is var (key, value))
        {
            yield return WriteOf(key, value);
        }

        foreach (var write in _xpath?.Evaluate(tree, trial) ?? [])
        {
            yield return write;
        }
    }

    /// <summary>
    /// Makes the same writes as <see cref="Arrange"/> without a tree, from the inside of a JSON string.
    /// </summary>
    /// <returns>Null if the fast path cannot handle the XML or the options.</returns>
    public FieldWrite[]? TryArrangePlain(ReadOnlySpan<byte> json)
    {
        if (_plainShape is null || !PlainXml.TryConvert(json, _plainShape, out var root))
        {
            return null;
        }

        return root is var (key, value) ? [WriteOf(key, value)] : [];
    }

    private FieldWrite WriteOf(string rootKey, Value value) =>
        _target is null
            ? new FieldWrite(FieldPath.OfKey(rootKey), value, IsInSource: true)
            : new FieldWrite(_target, new MapValue { [rootKey] = value });
}
