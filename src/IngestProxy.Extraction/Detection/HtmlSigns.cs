using System.Text.RegularExpressions;

namespace IngestProxy.Extraction.Detection;

/// <summary>Tells HTML from text that only mentions its tags, and would lose words if it were read as a page.</summary>
internal static partial class HtmlSigns
{
    /// <summary>Whether the text starts as only a whole page does.</summary>
    public static bool StartsPage(ReadOnlySpan<char> text) => PageStart().IsMatch(text);

    /// <summary>
    /// Whether the text starts with an element of HTML, as the table that a web application exports does.
    /// </summary>
    public static bool StartsFragment(ReadOnlySpan<char> text) =>
        BlockStart().IsMatch(text) || (OtherStart().IsMatch(text) && EndTagOrBreak().IsMatch(text));

    public static bool HasPageTag(string head) => PageTag().IsMatch(head);

    public static string TypeOfPage(string head) =>
        head.Contains("<html xmlns=", StringComparison.Ordinal) ? MarkupTypes.Xhtml : MarkupTypes.Html;

    /// <summary>
    /// The type of a page that follows other matter, such as the headers of a response or a server's warning.
    /// </summary>
    /// <returns>Null if the text has no page, or only quotes one.</returns>
    public static string? TypeOfPageAfterPreamble(string head)
    {
        foreach (var tag in PageTag().EnumerateMatches(head))
        {
            var before = head.AsSpan(0, tag.Index);
            var after = head.AsSpan(tag.Index + tag.Length);
            var lineBefore = before[(before.LastIndexOfAny('\n', '>') + 1)..];
            var isInSentence = WordOrBacktick().IsMatch(lineBefore) || !after.TrimStart().StartsWith('<');
            if (isInSentence)
            {
                continue;
            }

            var isQuoted = CodeFence().IsMatch(before) || WordsAfterPage().IsMatch(after);
            return isQuoted ? null : TypeOfPage(head);
        }

        return null;
    }

    [GeneratedRegex(@"\A<(?:!doctype\s+html|html|head|body|frameset)[\s>]", RegexOptions.IgnoreCase)]
    private static partial Regex PageStart();

    [GeneratedRegex(@"<(?:!doctype\s+html|html|head)(?:\s[^<>]*)?>", RegexOptions.IgnoreCase)]
    private static partial Regex PageTag();

    [GeneratedRegex(@"\A<(?:div|h1|p|title|meta|link|script|style)[\s>]", RegexOptions.IgnoreCase)]
    private static partial Regex BlockStart();

    [GeneratedRegex(
        @"\A<(?:table|thead|tbody|tr|caption|h[2-6]|ul|ol|dl|pre|blockquote|center|form|section|article|header|main|nav"
            + @"|span|font|b|i|u|strong|em|br|hr|img|iframe|ruby|a(?=\s+(?:href|name)))[\s/>]",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex OtherStart();

    [GeneratedRegex(
        @"</(?:p|div|h[1-6]|li|dd|pre|blockquote|center|form|span|font|b|i|u|strong|em|iframe|ruby|a)>"
            + @"|<(?:br|td|th|li)[\s/>]",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex EndTagOrBreak();

    [GeneratedRegex("[A-Za-z]{2}|`")]
    private static partial Regex WordOrBacktick();

    [GeneratedRegex("^ *(?:```|~~~)", RegexOptions.Multiline)]
    private static partial Regex CodeFence();

    [GeneratedRegex(@"</html>\s*[^<\s\0]", RegexOptions.IgnoreCase)]
    private static partial Regex WordsAfterPage();
}
