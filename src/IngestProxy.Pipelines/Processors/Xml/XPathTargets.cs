using System.Xml;
using System.Xml.XPath;
using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Transforms;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary>The <c>xpath</c> option: expressions, and the fields that get their results.</summary>
internal sealed class XPathTargets
{
    private readonly List<(FieldPath Field, List<XPathExpression> Expressions)> _targets;
    private readonly XPathShape _shape;
    private readonly TimeSpan _timeout;

    public XPathTargets(MapValue expressions, XmlNamespaceManager? namespaces, XPathShape shape, TimeSpan timeout)
    {
        _shape = shape;
        _timeout = timeout;
        _targets = [];
        var sorted = expressions.OrderBy(entry => entry.Key, StringComparer.Ordinal);
        foreach (var target in sorted.GroupBy(TargetFieldOf))
        {
            var field = new FieldPath(target.Key);
            _targets.Add((field, [.. target.Select(entry => XPaths.Compile(entry.Key, namespaces))]));
        }
    }

    /// <returns>Null if the step binds no prefix.</returns>
    public static XmlNamespaceManager? ReadNamespaces(ProcessorConfig config)
    {
        if (config.OptionalMap("namespaces") is not { Count: > 0 } bindings)
        {
            return null;
        }

        var namespaces = new XmlNamespaceManager(new NameTable());
        foreach (var (prefix, value) in bindings)
        {
            var uri = value.AsText() ?? throw NotAString($"Namespace prefix [{prefix}] must have a string URI", value);

            // XPath 1.0 has no default namespace, and the two reserved prefixes cannot be bound anew.
            if (prefix is not ("" or "xml" or "xmlns"))
            {
                namespaces.AddNamespace(prefix, uri);
            }
        }

        return namespaces;
    }

    public IEnumerable<FieldWrite> Evaluate(XmlItem tree, Trial? trial)
    {
        var view = new RecordView(tree, _shape, new ExpressionClock(_timeout, trial));
        foreach (var (field, expressions) in _targets)
        {
            var values = new ListValue();
            foreach (var expression in expressions)
            {
                view.Evaluate(expression, fromElement: false, values);
            }

            if (values.Count > 0)
            {
                yield return new FieldWrite(field, values is [var only] ? only : values);
            }
        }
    }

    private static string TargetFieldOf(KeyValuePair<string, Value> entry) =>
        entry.Value.AsText() ?? throw NotAString($"XPath [{entry.Key}] target field must be a string", entry.Value);

    private static IngestException NotAString(string reason, Value value) =>
        IngestException.IllegalArgument($"{reason}, got [{value.JavaType.Split('.')[^1]}]");
}
