using IngestProxy.Extraction.Formats.Pdf.Layout.Model;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Tables;

/// <summary>Finds the header of a table without a grid, and joins its lines into cells. Phrases have columns.</summary>
internal static class TableHeader
{
    private const int MostLines = 14;

    /// <summary>How many lines at the top are the header's.</summary>
    public static int CountLines(List<Row> lines, List<Rule> columns, LayoutPage page)
    {
        var reach = Math.Min(lines.Count - 1, MostLines);
        var ruled = 0;
        var firstData = lines.FindIndex(line => line.First.Column == 0 && TableRows.HasFigure(line));
        for (var index = 1; index <= reach; index++)
        {
            var isPastData = firstData >= 0 && index > firstData + 1;
            if (isPastData || (ruled > 0 && (firstData < 0 || index > firstData)))
            {
                break;
            }

            var isAfterLabel = ruled > 0 && lines[index - 1] is { Count: 1, First.Column: 0 };
            if (isAfterLabel)
            {
                break;
            }

            var hasCells = lines[..index].Exists(line => line.Count > 1);
            if (hasCells && IsRuledOff(lines[index - 1], lines[index], columns, page))
            {
                ruled = index;
                if (lines[..index].Exists(line => line.First.Column == 0) && lines[index].First.Column == 0)
                {
                    break;
                }
            }
        }

        if (ruled > 0)
        {
            return ruled;
        }

        var count = firstData <= reach ? firstData : -1;
        if (count < 0)
        {
            count = lines.FindIndex(line => !line.IsBold);
        }

        if (count > reach)
        {
            return 0;
        }

        // A line with nothing but a label heads the rows below it.
        while (count > 0 && lines[count - 1] is { Count: 1, First.Column: 0 })
        {
            count--;
        }

        var labelled = lines[..Math.Max(count, 0)].Count(line => line.First.Column == 0 && line.Count > 1);
        return labelled > 3 ? 0 : Math.Max(count, 0);
    }

    /// <summary>Adds the header as the first rows. A cell stands in the row below those that span its column.</summary>
    public static void Add(TableBlock table, List<Row> lines, List<Rule> columns, LayoutPage page)
    {
        var lowest = new (Phrase Phrase, int Row)?[columns.Count];
        foreach (var line in lines)
        {
            foreach (var phrase in line.Phrases)
            {
                if ((RuleUnder(phrase, page) ?? RoomAround(phrase, page)) is not { } span)
                {
                    continue;
                }

                Widen(phrase, span, line, columns);
            }

            var rows = line.Phrases.ConvertAll(phrase => RowOf(phrase, lowest, page));
            foreach (var (phrase, row) in line.Phrases.Zip(rows))
            {
                table.Add(row, phrase.Column, phrase);
                lowest.AsSpan(phrase.Column..(phrase.LastColumn + 1)).Fill((phrase, row));
            }
        }
    }

    private static int RowOf(Phrase phrase, (Phrase Phrase, int Row)?[] lowest, LayoutPage page)
    {
        var row = 0;
        foreach (var entry in lowest.AsSpan(phrase.Column..(phrase.LastColumn + 1)))
        {
            if (entry is not var (above, itsRow))
            {
                continue;
            }

            var isWithinSpan = above.Column >= phrase.Column && above.LastColumn <= phrase.LastColumn;
            var isRuledOff = page.Rulings.HasRuleAcross(above.Baseline, phrase.Box.CenterY, phrase.Box.CenterX);
            if (isWithinSpan && !isRuledOff)
            {
                phrase.Column = above.Column;
                return itsRow;
            }

            row = Math.Max(row, itsRow + 1);
        }

        return row;
    }

    // A short line under a title shows which columns that is for.
    private static Rule? RuleUnder(Phrase phrase, LayoutPage page)
    {
        foreach (var rule in page.Rulings.AcrossBetween(phrase.Baseline, phrase.Baseline + phrase.Size))
        {
            if (rule.Covers(phrase.Box.CenterX))
            {
                return rule;
            }
        }

        return null;
    }

    // So do the lines on both sides of a title that stands in the middle between them.
    private static Rule? RoomAround(Phrase phrase, LayoutPage page)
    {
        var left = float.NaN;
        var right = float.NaN;
        var middle = phrase.Box.CenterX;
        foreach (var rule in page.Rulings.Down)
        {
            if (!rule.Covers(phrase.Box.CenterY))
            {
                continue;
            }

            if (rule.At < middle)
            {
                left = rule.At;
            }
            else if (float.IsNaN(right))
            {
                right = rule.At;
            }
        }

        return Math.Abs(((left + right) / 2) - middle) < phrase.Size ? new Rule(0, left, right) : null;
    }

    private static void Widen(Phrase phrase, Rule span, Row line, List<Rule> columns)
    {
        var (first, last) = TableColumns.Covered(columns, span.Start + phrase.Size, span.End - phrase.Size);
        if (first == 0 || first >= last)
        {
            return;
        }

        var isShared = line.Phrases.Exists(other => other != phrase && span.Covers(other.Box.CenterX));
        if (!isShared)
        {
            phrase.Column = first;
            phrase.LastColumn = last;
        }
    }

    private static bool IsRuledOff(Row above, Row line, List<Rule> columns, LayoutPage page)
    {
        return HasRuleOver(columns[0]) && HasRuleOver(columns[^1]);

        bool HasRuleOver(Rule column) =>
            page.Edges.HasRuleAcross(above.Baseline, line.Box.CenterY, (column.Start + column.End) / 2);
    }
}
