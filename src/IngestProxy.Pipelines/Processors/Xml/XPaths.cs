using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.XPath;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary>Checks XPath expressions, and turns their results into values.</summary>
internal static partial class XPaths
{
    public static IEnumerable<string> PrefixesIn(string text) =>
        Prefix().Matches(Literal().Replace(text, "''")).Select(match => match.Groups[1].Value);

    public static void Evaluate(XPathExpression expression, XPathNavigator navigator, ListValue values)
    {
        try
        {
            switch (navigator.Evaluate(expression))
            {
                case XPathNodeIterator nodes:
                    while (nodes.MoveNext())
                    {
                        AddText(nodes.Current!.Value, values);
                    }

                    break;
                case string text:
                    AddText(text, values);
                    break;
                case bool truth:
                    values.Add(truth);
                    break;
                case double number when double.IsInteger(number) && Math.Abs(number) < long.MaxValue:
                    values.Add((long)number);
                    break;
                case double number when double.IsFinite(number):
                    values.Add(new NumberValue(number));
                    break;
            }
        }
        catch (XPathException fault)
        {
            throw Invalid(expression.Expression, fault);
        }
    }

    private static void AddText(string text, ListValue values)
    {
        if (!JavaText.IsBlank(text))
        {
            values.Add(text);
        }
    }

    public static XPathExpression Compile(string text, XmlNamespaceManager? namespaces)
    {
        if (namespaces is null && PrefixesIn(text).Any())
        {
            throw IngestException.IllegalArgument(
                $"Invalid XPath expression [{text}]: "
                    + "contains namespace prefixes but no namespace configuration provided"
            );
        }

        try
        {
            // Only with a context does compiling find unbound prefixes, unknown functions and variables.
            return XPathExpression.Compile(text, namespaces ?? new XmlNamespaceManager(new NameTable()));
        }
        catch (XPathException fault)
        {
            throw Invalid(text, fault);
        }
    }

    private static IngestException Invalid(string text, XPathException fault) =>
        IngestException.IllegalArgument(
            $"Invalid XPath expression [{text}]",
            new IngestException("xpath_exception", fault.Message)
        );

    [GeneratedRegex("""'[^']*'|"[^"]*["]""")]
    private static partial Regex Literal();

    // A name before two colons is an axis, not a prefix.
    [GeneratedRegex(@"(?<![\w.-])([\w.-]+):(?!:)")]
    private static partial Regex Prefix();
}
