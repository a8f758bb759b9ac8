using System.Text.RegularExpressions;

namespace IngestProxy.Commands.Comparison;

/// <summary>
/// Takes out of the cluster's text what Tika copies from a file's inner workings, and no reader sees on a page.
/// </summary>
internal static partial class ParserCodes
{
    public static string Remove(string text, string? mediaType)
    {
        text = Base64().Replace(text, " ");
        if (
            mediaType?.Contains("excel", StringComparison.Ordinal) == true
            || mediaType?.Contains("sheet", StringComparison.Ordinal) == true
        )
        {
            return SheetHeaderCode().Replace(text, " ");
        }

        return mediaType == "application/msword" ? WordFieldCode().Replace(text, " ") : text;
    }

    // Lines of it, with the shorter last one.
    [GeneratedRegex(@"([A-Za-z0-9+/]{60,}\r?\n)+[A-Za-z0-9+/]*=*", RegexOptions.NonBacktracking)]
    private static partial Regex Base64();

    // ECMA-376 Part 1, 18.3.1.46: a font, a colour, a size, or one letter for a field or a style.
    [GeneratedRegex("""&("[^"\n]{0,80}"|K[0-9A-Fa-f+-]{6}|[0-9]{1,3}|[A-Z])""")]
    private static partial Regex SheetHeaderCode();

    [GeneratedRegex(
        @"\b(FORM(CHECKBOX|DROPDOWN|TEXT)|[A-Z]+ +\\\* MERGEFORMAT|MERGEFORMAT)\b"
            + @"|\bEQ \\\*[^(\n]{0,100}\(\\s\\up [0-9]+",
        RegexOptions.NonBacktracking
    )]
    private static partial Regex WordFieldCode();
}
