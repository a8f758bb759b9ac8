using System.Text;
using System.Xml;
using IngestProxy.Pipelines.Budgets;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary>All the text in an element and the elements below it, as a reader would see it.</summary>
internal static class MixedText
{
    public static string Of(XmlItem element, Trial? trial)
    {
        var text = new StringBuilder();
        var needsSpace = false;
        Append(element);
        return text.ToString();

        void Append(XmlItem parent)
        {
            foreach (var child in parent.Children)
            {
                // Each level of elements repeats the text of those below it.
                trial?.Charge(1 + child.Value.Length);
                if (child.IsCharacterData && child.Value.Length > 0)
                {
                    var joinsWords =
                        text.Length > 0 && !char.IsWhiteSpace(text[^1]) && !char.IsWhiteSpace(child.Value[0]);
                    text.Append(needsSpace && joinsWords ? " " : "").Append(child.Value);
                    needsSpace = false;
                }
                else if (child.Kind == XmlNodeType.Element)
                {
                    needsSpace |= SeparatesWords(child);
                    Append(child);
                    needsSpace |= SeparatesWords(child);
                }
            }
        }
    }

    // An empty element, such as <br/>, separates words, and so does one that HTML shows on lines of its own. Any other
    // element may stand within a word.
    private static bool SeparatesWords(XmlItem element) =>
        element.Children.Count == 0
        || element.LocalName.ToLowerInvariant()
            is "p"
                or "div"
                or "li"
                or "dt"
                or "dd"
                or "td"
                or "th"
                or "blockquote"
                or "pre"
                or ['h', >= '1' and <= '6'];
}
