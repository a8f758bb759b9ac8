using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Xml;
using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary>The options of the flat layout that decide its keys and values.</summary>
internal sealed record FlatRules(
    string PathSeparator,
    string AttributeSeparator,
    string NodeSeparator,
    bool MergeCData,
    bool IncludeComments,
    bool RemoveEmpty,
    int MaxXmlChars
);

/// <summary>Walks one document and gathers the flat layout's keys, each with its values in document order.</summary>
internal sealed class FlatKeys(FlatRules rules, Trial? trial)
{
    // Every key repeats its ancestors' names, so a small document can make keys without bound.
    private const int KeyCharsPerXmlChar = 4;

    private readonly Dictionary<string, Value> _values = [];
    private readonly Dictionary<string, int> _counters = [];
    private long _keyChars;

    public static Dictionary<string, Value> Collect(XmlItem tree, FlatRules rules, Trial? trial)
    {
        var keys = new FlatKeys(rules, trial);
        foreach (var item in tree.Children.SkipWhile(item => item.Kind != XmlNodeType.Element))
        {
            if (item.Kind == XmlNodeType.Element)
            {
                keys.Visit(item, item.Name);
            }
            else if (item.Kind == XmlNodeType.Comment && rules.IncludeComments)
            {
                keys.Add("#document#comment", item.Value);
            }
        }

        return keys._values;
    }

    private void Visit(XmlItem element, string unnumberedPath)
    {
        ChargeKey(unnumberedPath);
        // The second element with the same path gets the number 2 after its name, and so on.
        var number = ++CollectionsMarshal.GetValueRefOrAddDefault(_counters, unnumberedPath, out _);
        var path = number == 1 ? unnumberedPath : unnumberedPath + number.ToString(CultureInfo.InvariantCulture);
        foreach (var attribute in element.Attributes)
        {
            Add(path + rules.AttributeSeparator + attribute.Name, attribute.Value);
        }

        // Blank pieces of text are left out. If all pieces are blank, the last one is kept.
        var children = rules.MergeCData ? MergeCData(element.Children) : element.Children;
        var hasText = children.Any(IsNonBlankText);
        var lastText = hasText ? null : children.LastOrDefault(child => child.Kind == XmlNodeType.Text);
        foreach (var child in children)
        {
            if (child.Kind == XmlNodeType.Element)
            {
                Visit(child, path + rules.PathSeparator + child.Name);
            }
            else if (child == lastText || IsNonBlankText(child))
            {
                Add($"{path}{rules.NodeSeparator}text", child.Value);
            }
            else if (child.Kind == XmlNodeType.CDATA)
            {
                Add($"{path}{rules.NodeSeparator}cdata-section", child.Value);
            }
            else if (child.Kind == XmlNodeType.Comment && rules.IncludeComments)
            {
                Add($"{path}{rules.NodeSeparator}comment", child.Value);
            }
        }
    }

    private static bool IsNonBlankText(XmlItem item) => item.Kind == XmlNodeType.Text && !JavaText.IsBlank(item.Value);

    private static List<XmlItem> MergeCData(List<XmlItem> children)
    {
        List<XmlItem> merged = [];
        var text = new StringBuilder();
        for (var at = 0; at < children.Count; at++)
        {
            if (children[at].IsCharacterData)
            {
                text.Append(children[at].Value);
            }
            else
            {
                merged.Add(children[at]);
            }

            var isFollowedByText = at + 1 < children.Count && children[at + 1].IsCharacterData;
            if (text.Length == 0 || isFollowedByText)
            {
                continue;
            }

            merged.Add(new XmlItem(XmlNodeType.Text, value: text.ToString()));
            text.Clear();
        }

        return merged;
    }

    private void Add(string key, string value)
    {
        ChargeKey(key);
        if (rules.RemoveEmpty && JavaText.IsBlank(value))
        {
            return;
        }

        ref var existing = ref CollectionsMarshal.GetValueRefOrAddDefault(_values, key, out _);
        if (existing is ListValue several)
        {
            several.Add(value);
        }
        else
        {
            existing = existing is null ? new TextValue(value) : new ListValue { existing, value };
        }
    }

    private void ChargeKey(string key)
    {
        trial?.Charge(key.Length);
        _keyChars += key.Length;
        if (_keyChars > (long)rules.MaxXmlChars * KeyCharsPerXmlChar)
        {
            throw IngestException.IllegalArgument(
                $"the flat layout's keys would take more than {KeyCharsPerXmlChar} times "
                    + $"{PipelineOptions.Section}:{nameof(PipelineOptions.MaxXmlChars)} "
                    + "characters; raise that setting to allow more"
            );
        }
    }
}
