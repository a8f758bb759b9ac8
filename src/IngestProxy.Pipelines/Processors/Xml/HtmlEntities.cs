using System.Text.RegularExpressions;
using AngleSharp.Html;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary>Lets XML use HTML's named entities, such as <c>&amp;nbsp;</c>, without declaring them.</summary>
internal static partial class HtmlEntities
{
    /// <summary>
    /// Replaces each named entity with character references. A name that HTML does not have stays, for the parser to
    /// refuse.
    /// </summary>
    public static string Replace(string xml) => EntityOrLiteralPart().Replace(xml, ToCharacterReferences);

    private static string ToCharacterReferences(Match match)
    {
        var name = match.Groups["name"];
        var characters = name.Success ? HtmlEntityProvider.Resolver.GetSymbol(name.Value) : null;
        if (characters is null)
        {
            return match.Value;
        }

        return string.Concat(characters.EnumerateRunes().Select(character => $"&#{character.Value};"));
    }

    // CDATA, comments and instructions are matched only to be skipped, since an ampersand has no meaning in them. XML's
    // own five entities need no change.
    [GeneratedRegex(
        """
            <!\[CDATA\[ .*? (\]\]>|\z) | <!-- .*? (-->|\z) | <\? .*? (\?>|\z)
            | & (?!(amp|lt|gt|quot|apos);) (?<name> [A-Za-z][A-Za-z0-9]{1,31} ;)
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline | RegexOptions.ExplicitCapture
    )]
    private static partial Regex EntityOrLiteralPart();
}
