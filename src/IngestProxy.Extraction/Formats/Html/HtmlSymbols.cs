using System.Text.RegularExpressions;
using AngleSharp.Html.Parser.Tokens.Struct;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Html;

/// <summary>
/// Follows the <c>font</c> and <c>span</c> elements in which Word and Outlook set a sign in a font of symbols.
/// </summary>
internal sealed partial class HtmlSymbols
{
    // Editors leave such a font around whole sentences by mistake, which browsers then show in another.
    private const int LongestRun = 3;

    private SymbolFont? _font;

    public void Start(ref StructHtmlToken tag)
    {
        if (tag.Name.Memory.Span is not ("font" or "span"))
        {
            return;
        }

        for (var index = 0; index < tag.Attributes.Count; index++)
        {
            var attribute = tag.Attributes[index];
            var value = attribute.Value.Memory.Span;
            if (attribute.Name.Memory.Span is "face")
            {
                UseFirstOf(value);
            }

            if (attribute.Name.Memory.Span is not "style")
            {
                continue;
            }

            foreach (var family in FontFamily().EnumerateMatches(value))
            {
                UseFirstOf(value[(family.Index + family.Length)..]);
            }
        }
    }

    public void End(ReadOnlySpan<char> name)
    {
        if (name is "font" or "span")
        {
            _font = null;
        }
    }

    public void EndBlock() => _font = null;

    public ReadOnlySpan<char> Map(ReadOnlySpan<char> text) =>
        _font is not null && text.Trim().Length <= LongestRun ? _font.Map(text) : text;

    private void UseFirstOf(ReadOnlySpan<char> families) =>
        _font = SymbolFont.Named(families.IndexOfAny(',', ';') is >= 0 and var end ? families[..end] : families);

    [GeneratedRegex(@"(?<![\w-])font-family\s*:\s*", RegexOptions.IgnoreCase)]
    private static partial Regex FontFamily();
}
