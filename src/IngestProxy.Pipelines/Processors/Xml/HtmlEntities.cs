using System.Text.RegularExpressions;
using AngleSharp.Html;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary>Lets XML use HTML's named entities, such as <c>&amp;nbsp;</c>, without declaring them.</summary>
internal static partial class HtmlEntities
{
    /// <summary>
    /// Writes each as a character reference. A name that HTML does not have stays, for the parser to refuse.
    /// </summary>
    public static string Replace(string xml) =>
        EntityOrLiteralPart()
            .Replace(xml, match =>
                match.Groups["name"] is { Success: true } name
                && HtmlEntityProvider.Resolver.GetSymbol(name.Value) is { } characters
                    ? string.Concat(characters.EnumerateRunes().Select(character => $"&#{character.Value};"))
                    : match.Value
            );

    // In CDATA, a comment and an instruction, an ampersand is only itself. XML's own five need no change.
    [GeneratedRegex(
        """
            <!\[CDATA\[ .*? (\]\]>|\z) | <!-- .*? (-->|\z) | <\? .*? (\?>|\z)
            | & (?!(amp|lt|gt|quot|apos);) (?<name> [A-Za-z][A-Za-z0-9]{1,31} ;)
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline | RegexOptions.ExplicitCapture
    )]
    private static partial Regex EntityOrLiteralPart();
}
