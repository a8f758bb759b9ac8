using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.XPath;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Java;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary>The <c>xpath</c> option: expressions, and the fields that get their results.</summary>
internal sealed partial class XPathTargets
{
    private readonly List<(FieldPath Field, List<XPathExpression> Expressions)> _targets;
    private readonly XPathShape _shape;
    private readonly TimeSpan _timeout;

    public XPathTargets(MapValue expressions, XmlNamespaceManager? namespaces, XPathShape shape, TimeSpan timeout)
    {
        (_shape, _timeout) = (shape, timeout);
        _targets =
        [
            .. expressions.OrderBy(entry => entry.Key, StringComparer.Ordinal)
                .GroupBy(entry =>
                    entry.Value.AsText() ?? throw NotAString($"XPath [{entry.Key}] target field must be a string", entry.Value))
                .Select(target => (new FieldPath(target.Key), target.Select(entry => Compile(entry.Key, namespaces)).ToList())),
        ];
    }

    /// <returns>Null if the step binds no prefix.</returns>
    public static XmlNamespaceManager? ReadNamespaces(ProcessorConfig config)
    {
        if (config.OptionalMap("namespaces") is not { Count: > 0 } bindings) return null;

        var namespaces = new XmlNamespaceManager(new NameTable());
        foreach (var (prefix, value) in bindings)
        {
            var uri = value.AsText() ?? throw NotAString($"Namespace prefix [{prefix}] must have a string URI", value);

            // XPath 1.0 has no default namespace, and the two reserved prefixes cannot be bound anew.
            if (prefix is not ("" or "xml" or "xmlns")) namespaces.AddNamespace(prefix, uri);
        }

        return namespaces;
    }

    public void Write(XmlItem tree, IngestDocument document)
    {
        var navigator = new TreeNavigator(XPathNode.Build(tree, _shape), new ExpressionClock(_timeout));
        foreach (var (field, expressions) in _targets)
        {
            var values = new ListValue();
            foreach (var expression in expressions) Evaluate(expression, navigator, values);
            if (values.Count > 0) document.Set(field, values is [var only] ? only : values);
        }
    }

    private static void Evaluate(XPathExpression expression, XPathNavigator navigator, ListValue values)
    {
        try
        {
            switch (navigator.Evaluate(expression))
            {
                case XPathNodeIterator nodes:
                    while (nodes.MoveNext()) AddText(nodes.Current!.Value, values);
                    break;
                case string text: AddText(text, values); break;
                case bool truth: values.Add(truth); break;
                case double number when double.IsInteger(number) && Math.Abs(number) < long.MaxValue: values.Add((long)number); break;
                case double number when double.IsFinite(number): values.Add(new NumberValue(number)); break;
            }
        }
        catch (XPathException fault)
        {
            throw Invalid(expression.Expression, fault);
        }
    }

    private static void AddText(string text, ListValue values)
    {
        if (!JavaText.IsBlank(text)) values.Add(text);
    }

    private static XPathExpression Compile(string text, XmlNamespaceManager? namespaces)
    {
        if (namespaces is null && Prefix().IsMatch(Literal().Replace(text, "''")))
        {
            throw IngestException.IllegalArgument(
                $"Invalid XPath expression [{text}]: contains namespace prefixes but no namespace configuration provided");
        }

        try
        {
            // Giving it a context is what finds unbound prefixes, unknown functions and variables.
            return XPathExpression.Compile(text, namespaces ?? new XmlNamespaceManager(new NameTable()));
        }
        catch (XPathException fault)
        {
            throw Invalid(text, fault);
        }
    }

    private static IngestException Invalid(string text, XPathException fault) =>
        IngestException.IllegalArgument($"Invalid XPath expression [{text}]", new IngestException("xpath_exception", fault.Message));

    private static IngestException NotAString(string reason, Value value) =>
        IngestException.IllegalArgument($"{reason}, got [{value.JavaType.Split('.')[^1]}]");

    [GeneratedRegex("""'[^']*'|"[^"]*["]""")]
    private static partial Regex Literal();

    // Two colons are an axis.
    [GeneratedRegex(@"[\w.-]:(?!:)")]
    private static partial Regex Prefix();
}
