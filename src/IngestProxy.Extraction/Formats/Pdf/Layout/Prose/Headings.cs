using System.Text.RegularExpressions;
using IngestProxy.Extraction.Formats.Pdf.Layout.Model;
using IngestProxy.Extraction.Formats.Pdf.Lines;
using IngestProxy.Extraction.Formats.Pdf.Tags;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Prose;

/// <summary>Finds the headings among the paragraphs of a file: by tag, by bookmark, or by type, number and place.</summary>
internal sealed partial class Headings(Bookmarks? bookmarks)
{
    private const int MostLines = 3, MostLinesOfTitle = 5, LongestHeading = 200, LongestInBodySize = 130;

    // Of the body's size: type that is larger, and type that is so large that nothing else is asked of it.
    private const float SlightlyLarger = 1.055f, Larger = 1.12f, Large = 1.35f;

    // More paragraphs in a row that look alike are a list, an address or a poem.
    private const int MostInRow = 3;

    private readonly HeadingLevels _levels = new();
    private bool _isFirstPage = true;

    /// <param name="blocks">Those of the next page, in reading order.</param>
    /// <param name="body">The type of its body.</param>
    public void Mark(List<PageBlock> blocks, BodyType body)
    {
        var styles = new HeadingStyle?[blocks.Count];
        for (var index = 0; index < blocks.Count; index++)
        {
            if (blocks[index] is TextBlock { Kind: TextKind.Paragraph, IsLevel: true } block && block.Rows.Count <= MostLinesOfTitle)
            {
                var isFirst = index == 0 || styles[index - 1] is not null;
                styles[index] = Judge(block, index + 1 < blocks.Count ? blocks[index + 1] : null, isFirst, body);
            }
        }

        DropLinesOfOneText(blocks, styles);
        if (_isFirstPage && blocks is [TextBlock first, ..] && !Array.Exists(styles, style => style is not null) && IsPlainTitle(first))
        {
            styles[0] = new HeadingStyle(float.MaxValue, IsBold: true, IsInCapitals: false, IsItalic: false, NumberDepth: 0);
        }

        _isFirstPage &= blocks.Count == 0;
        Apply(blocks, styles);
    }

    // Three or more close lines in one type are an address, a list of authors or a verse. A title may be the first.
    private void DropLinesOfOneText(List<PageBlock> blocks, HeadingStyle?[] styles)
    {
        var title = _isFirstPage ? Array.FindIndex(styles, style => style is not null) : -1;
        for (int first = 0, end; first < blocks.Count; first = end)
        {
            for (end = first + 1; end < blocks.Count && IsNextLine(blocks[end - 1], blocks[end]);) end++;
            var isOneText = end - first > 2 || (end - first == 2 && styles[first] is null);
            for (var index = first == title ? first + 1 : first; isOneText && index < end; index++)
            {
                if (styles[index] is { StatedLevel: 0, NumberDepth: 0 }) styles[index] = null;
            }
        }
    }

    private static bool IsNextLine(PageBlock one, PageBlock other) =>
        one is TextBlock above && other is TextBlock { PitchAbove: < 1.6f } block
        && Math.Abs(above.Size - block.Size) < block.Size / 20 && above.Last.IsBold && block.First.IsBold
        && Wording.IsInCapitals(above.Last.Main.Text) == Wording.IsInCapitals(block.First.Main.Text);

    // Where nothing stands out, a first line in the middle of the page is the title.
    private static bool IsPlainTitle(TextBlock block)
    {
        if (block is not { Kind: TextKind.Paragraph, Rows: [{ Count: 1, Main: var line }] }) return false;
        var page = line.Page.Bounds;
        var isCentered = Math.Abs(line.Box.CenterX - page.CenterX) < 2 * line.Size && line.Box.Width < 0.6f * page.Width;
        return isCentered && line.Count > 1 && char.IsUpper(line.Text[0]) && !Wording.EndsSentence(line.Text);
    }

    private void Apply(List<PageBlock> blocks, HeadingStyle?[] styles)
    {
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

    private HeadingStyle? Judge(TextBlock block, PageBlock? next, bool isFirst, BodyType body)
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
        if (bookmarks is { IsEmpty: false } && bookmarks.LevelOf(text) is > 0 and var level && (standsOut || isItalic || (next is TextBlock { First.Main: var line } && RunningText.IsLong(line))))
        {
            return style with { StatedLevel = level };
        }

        var isWorded = letters * 5 > text.Length * 2 && !Wording.HasAddress(text);
        if (!isWorded || block.Tag?.Figure is not null || IsSpreadOut(block)) return null;
        if (scale > Large) return IsSentence(text, block) && block.Rows.Count > 2 ? null : style;
        if (block.Rows.Count > MostLines || scale < 0.88f || Wording.StartsLower(text) || text[^1] is ',' or ';') return null;
        if (IsSentence(text, block) || IsDetail(text)) return null;
        if (scale > Larger) return style;
        var hasRoomAbove = block.PitchAbove > 1.6f;
        if (text.Length > LongestInBodySize || (next is not (null or FigureBlock) && next.Box.Top < block.Box.CenterY)) return null;
        if ((isBold && !body.IsBold) || isUnderlined) return next is not null || (hasRoomAbove && text[^1] == ':') ? style : null;
        if (next is null || next.Box.Top - block.Box.Bottom > 4 * block.Size) return null;
        if (scale > SlightlyLarger && hasRoomAbove && block.Rows.Count == 1 && next is TextBlock after && after.Size < block.Size / SlightlyLarger)
        {
            return text[^1] == '.' ? null : style;
        }

        // Without weight or size, only a line of its own with room above it and prose below it is a heading.
        var isSetOff = block.Rows.Count == 1 && (hasRoomAbove || isFirst) && next is TextBlock { First.Main: var below }
            && RunningText.IsLong(below) && !Wording.IsInCapitals(below.Text) && (!isItalic || !below.Look.HasFlag(FontLook.Italic));
        return isSetOff && (style.IsInCapitals || isItalic || (depth > 1 && text.Length < 60)) && text[^1] != '.' ? style : null;
    }

    private static bool IsSentence(string text, TextBlock block) =>
        text[^1] is '.' or '。' && !text.EndsWith("..", StringComparison.Ordinal)
        && (block.Rows.Count > 1 || text.AsSpan().Count(' ') > 5);

    // A date, a line of an address, a label with a figure, or a remark in brackets.
    private static bool IsDetail(string text) =>
        (text is ['(', .., ')'] && !Labels.IsItemNumber(text.AsSpan(0, Math.Max(text.IndexOf(' '), 0))))
        || (text.AsSpan().ContainsAnyInRange('0', '9') && Detail().IsMatch(text));

    [GeneratedRegex(@"[0-9]{5}|\A[0-9]{3,4} \S+ \S+,|\A(?:\S+ ){1,3}[0-9]{1,2}(?:st|nd|rd|th)?, [0-9]{4}\z|\A[^0-9:]{1,30}: ?(?:\S+ )?[$€£]?[0-9]")]
    private static partial Regex Detail();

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
