using System.Text.RegularExpressions;
using System.Xml.XPath;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary>
/// What XPath sees of parsed XML. A record of a feed is the root element for a path that goes down, and has its
/// ancestors for one that goes up.
/// </summary>
internal sealed partial class RecordView(XmlItem tree, XPathShape shape, ExpressionClock clock)
{
    private readonly XPathNode _document = XPathNode.Build(tree, shape);
    private XPathNode? _parent;

    /// <param name="expression">The expression to evaluate.</param>
    /// <param name="fromElement">
    /// Whether the expression starts from the root element, and not from the document.
    /// </param>
    /// <param name="values">Receives the results.</param>
    public void Evaluate(XPathExpression expression, bool fromElement, ListValue values)
    {
        var start = fromElement ? _document.FirstChild! : _document;
        var before = values.Count;
        var goesUp = tree.Ancestors.Count > 0 && UpwardStep().IsMatch(expression.Expression);
        XPaths.Evaluate(expression, new TreeNavigator(start, clock, goesUp ? Parent() : null), values);

        // People often write the path to an ancestor's attribute from the feed's root, so that is tried as well.
        var startsAtFeedRoot =
            tree.Ancestors is [var outermost, ..]
            && expression.Expression.StartsWith($"/{outermost.Name}/", StringComparison.Ordinal);
        if (values.Count == before && startsAtFeedRoot)
        {
            XPaths.Evaluate(expression, new TreeNavigator(Parent(), clock), values);
        }
    }

    private XPathNode Parent() => _parent ??= XPathNode.BuildAncestors(tree.Ancestors, shape);

    [GeneratedRegex(@"\.\.|\b(parent|ancestor|ancestor-or-self)\s*::")]
    private static partial Regex UpwardStep();
}
