using System.Numerics;
using System.Text.RegularExpressions;

namespace IngestProxy.Extraction.Formats.Text;

/// <summary>
/// Tells Markdown without a name from other text, such as a script or settings with comments after <c>#</c>.
/// </summary>
internal static partial class MarkdownSigns
{
    private const int CharactersToJudge = 1 << 15,
        LongestLine = 1_000;

    [Flags]
    private enum Signs
    {
        None = 0,
        Heading = 1,
        Subheading = 2,
        Fence = 4,
        Link = 8,
        Table = 16,
        Bold = 32,
        Item = 64,
    }

    /// <summary>Whether the text has two kinds of Markdown's markup.</summary>
    public static bool AreClearIn(ReadOnlySpan<char> text)
    {
        var signs = Signs.None;
        var comments = 0;
        var headings = 0;
        var followsEmptyLine = true;
        var isInFence = false;
        foreach (var whole in text[..Math.Min(text.Length, CharactersToJudge)].EnumerateLines())
        {
            var line = whole[..Math.Min(whole.Length, LongestLine)];
            if (line is ['`', '`', '`', ..])
            {
                signs = signs | Signs.Fence;
                isInFence = !isInFence;
            }

            if (isInFence)
            {
                continue;
            }

            var isHeading = followsEmptyLine && line is ['#', ..] && line.TrimStart('#') is [' ', not ' ', ..];
            var level = line is [_, '#', ..] ? Signs.Subheading : Signs.Heading;
            if (isHeading)
            {
                signs = signs | level;
                headings = headings + 1;
            }
            else if (line is ['#', ..])
            {
                comments++;
            }
            else
            {
                signs |= SignsIn(line, followsEmptyLine);
            }

            followsEmptyLine = line.IsWhiteSpace();
        }

        if (comments > headings)
        {
            signs &= ~(Signs.Heading | Signs.Subheading);
        }

        // Plain notes and YAML have items too, so they count only under a subheading.
        if (!signs.HasFlag(Signs.Subheading))
        {
            signs &= ~Signs.Item;
        }

        return BitOperations.PopCount((uint)signs) >= 2;
    }

    private static Signs SignsIn(ReadOnlySpan<char> line, bool followsEmptyLine) =>
        (Link().IsMatch(line) ? Signs.Link : Signs.None)
        | (TableRuler().IsMatch(line) ? Signs.Table : Signs.None)
        | (Bold().IsMatch(line) ? Signs.Bold : Signs.None)
        | (followsEmptyLine && line is ['-' or '*', ' ', ..] or ['1', '.', ' ', ..] ? Signs.Item : Signs.None);

    [GeneratedRegex(@"\]\((https?://|mailto:|#|\.{0,2}/|[\w/-]{1,80}\.(md|png|jpg|html)\))")]
    private static partial Regex Link();

    [GeneratedRegex(@"\A\|? ?:?-{3,}:? ?(\| ?:?-{3,}:? ?)+\|? *\z")]
    private static partial Regex TableRuler();

    [GeneratedRegex(@"(?<![\w*])\*\*\w[^*]{0,80}[^*\s]\*\*(?![\w*])")]
    private static partial Regex Bold();
}
