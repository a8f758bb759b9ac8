using System.Xml;
using System.Xml.XPath;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary>The XPath expression that finds a record's id. It starts from the record's element.</summary>
internal sealed class RecordId
{
    private readonly XPathExpression _expression;
    private readonly XPathShape _shape;
    private readonly TimeSpan _timeout;

    /// <summary>
    /// Compiles the expression. Prefixes that the step's <c>namespaces</c> do not bind are matched as the feed writes
    /// them.
    /// </summary>
    /// <exception cref="IngestException">The text is not a valid expression.</exception>
    public RecordId(string text, XmlNamespaceManager? namespaces, TimeSpan timeout)
    {
        var prefixes = XPaths.PrefixesIn(text).ToList();
        var names = ChooseNames(prefixes, namespaces);
        if (names == XPathNames.ByPrefix)
        {
            namespaces = new XmlNamespaceManager(new NameTable());
            foreach (var prefix in prefixes.Except(["xml", "xmlns"]))
            {
                namespaces.AddNamespace(prefix, prefix);
            }
        }

        _expression = XPaths.Compile(text, namespaces);
        _shape = new XPathShape(names, KeepBlankText: true);
        _timeout = timeout;
    }

    /// <returns>Every value that the expression finds and that is not blank.</returns>
    public List<string> Find(XmlItem tree)
    {
        var values = new ListValue();
        new RecordView(tree, _shape, new ExpressionClock(_timeout)).Evaluate(_expression, fromElement: true, values);
        return [.. values.Select(value => value.AsText()?.Trim() ?? value.ToString())];
    }

    private static XPathNames ChooseNames(List<string> prefixes, XmlNamespaceManager? namespaces)
    {
        if (prefixes.Count == 0)
        {
            return XPathNames.Local;
        }

        var areAllBound = namespaces is not null && prefixes.TrueForAll(namespaces.HasNamespace);
        return areAllBound ? XPathNames.ByUri : XPathNames.ByPrefix;
    }
}
