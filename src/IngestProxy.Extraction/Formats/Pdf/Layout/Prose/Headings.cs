using IngestProxy.Extraction.Formats.Pdf.Layout.Model;
using IngestProxy.Extraction.Formats.Pdf.Lines;
using IngestProxy.Extraction.Formats.Pdf.Tags;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Prose;

/// <summary>Finds the headings among the paragraphs of a file: by tag, by bookmark, or by type, number and place.</summary>
internal sealed class Headings(Bookmarks? bookmarks)
{
    private const int MostLines = 3, MostLinesOfTitle = 5, LongestHeading = 200;

    // Of the body's size: type that is larger, and type that is so large that nothing else is asked of it.
    private const float Larger = 1.12f, Large = 1.35f;

    // More paragraphs in a row that look alike are a list, an address or a poem.
    private const int MostInRow = 3;

    private readonly HeadingLevels _levels = new();

    /// <param name="blocks">Those of the next page, in reading order.</param>
    /// <param name="body">The type of its body.</param>
    public void Mark(List<PageBlock> blocks, BodyType body)
    {
        var styles = new HeadingStyle?[blocks.Count];
        for (var index = 0; index < blocks.Count; index++)
        {
            if (blocks[index] is TextBlock { Kind: TextKind.Paragraph, IsLevel: true } block && block.Rows.Count <= MostLinesOfTitle)
            {
                styles[index] = Judge(block, index + 1 < blocks.Count ? blocks[index + 1] : null, body);
            }
        }

        for (int first = 0, end; first < blocks.Count; first = end)
        {
            end = first + 1;
            if (styles[first] is not { } style) continue;
            while (end < blocks.Count && style.StatedLevel == 0 && styles[end] == style) end++;
            if (end - first > MostInRow) continue;
            for (var index = first; index < end; index++)
            {
                var block = (TextBlock)blocks[index];
                (block.Kind, block.Level) = (TextKind.Heading, _levels.Next(style));
            }
        }
    }

    private HeadingStyle? Judge(TextBlock block, PageBlock? next, BodyType body)
    {
        if (block.Length > LongestHeading) return null;
        var text = block.Rows is [{ Count: 1 } only] ? only.First.Text.ToString() : block.ToString();
        var letters = Wording.CountLetters(text);
        if (letters < 2) return null;

        var isBold = block.Rows.TrueForAll(row => row.IsBold);
        var isItalic = block.Rows.TrueForAll(row => (row.Look & FontLook.Italic) != 0);
        var depth = text.IndexOf(' ') is > 0 and var space ? Labels.DepthOfSectionNumber(text.AsSpan(0, space)) : 0;
        var style = new HeadingStyle(MathF.Round(block.Size * 2) / 2, isBold, Wording.IsInCapitals(text), isItalic, depth);
        if (block.Tag?.Block is { Kind: TagKind.Heading } tag) return style with { StatedLevel = tag.Level };

        var scale = block.Size / body.Size;
        var isUnderlined = IsUnderlined(block.Last);
        var standsOut = scale > Larger || (isBold && !body.IsBold) || style.IsInCapitals || isUnderlined;
        if (Wording.IsCaption(text) || Labels.IsBullet(text[0])) return null;
        if (bookmarks is { IsEmpty: false } && bookmarks.LevelOf(text) is > 0 and var level && (standsOut || isItalic))
        {
            return style with { StatedLevel = level };
        }

        var isWorded = letters * 5 > text.Length * 2 && !text.Contains('@') && !text.Contains("www.") && !text.Contains("://");
        if (!isWorded || block.Tag?.Figure is not null || IsSpreadOut(block)) return null;
        if (scale > Large) return IsSentence(text, block) && block.Rows.Count > 2 ? null : style;
        if (block.Rows.Count > MostLines || scale < 0.88f || Wording.StartsLower(text) || text[^1] is ',' or ';') return null;
        if (IsSentence(text, block) || IsLabelWithValue(text) || next is null) return null;
        if (scale > Larger) return style;
        if (!Leads(block, next)) return null;
        if ((isBold && !body.IsBold) || isUnderlined) return style;

        // Without weight or size, only a line of its own with room above it and prose below it is a heading.
        var isSetOff = block.Rows.Count == 1 && block.PitchAbove > 1.6f && next is TextBlock { First.Main: var below }
            && RunningText.IsLong(below) && !Wording.IsInCapitals(below.Text) && (!isItalic || !below.Look.HasFlag(FontLook.Italic));
        return isSetOff && (style.IsInCapitals || isItalic || (depth > 1 && text.Length < 60)) && text[^1] != '.' ? style : null;
    }

    // Whether what comes next stands below it, and near.
    private static bool Leads(TextBlock block, PageBlock next) =>
        next is FigureBlock || (next.Box.Top > block.Box.CenterY && next.Box.Top - block.Box.Bottom < 4 * block.Size);

    private static bool IsSentence(string text, TextBlock block) =>
        text[^1] is '.' or '。' && !text.EndsWith("..", StringComparison.Ordinal)
        && (block.Rows.Count > 1 || text.AsSpan().Count(' ') > 5);

    // As in "Date: 3 May".
    private static bool IsLabelWithValue(string text) =>
        text.IndexOf(": ", StringComparison.Ordinal) is > 0 and var colon && !char.IsDigit(text[colon - 1])
        && text.AsSpan(colon).ContainsAnyInRange('0', '9');

    // Several phrases in a line are the heads of columns, or an entry with its page. A number may stand apart.
    private static bool IsSpreadOut(TextBlock block) => block.Rows.Exists(static row =>
        row.Count > 2 || (row.Count == 2 && row.First.Text.Length > 10 && row.Last.Left - row.First.Right > 3 * row.Size));

    private static bool IsUnderlined(Row row)
    {
        foreach (var rule in row.Main.Page.Rulings.AcrossBetween(row.Baseline, row.Baseline + (0.35f * row.Size)))
        {
            var fits = Math.Abs(rule.Start - row.Left) < 2 * row.Size && Math.Abs(rule.End - row.Right) < row.Size;
            if (fits) return row.Main.Words[0].Link == 0;
        }

        return false;
    }
}
