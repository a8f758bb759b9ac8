using IngestProxy.Extraction.Formats.Pdf.Layout.Model;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Tables;

/// <summary>Decides which lines of a table's body are one row. Their phrases have been given columns.</summary>
internal static class TableRows
{
    // In ems: the widest pitch within a cell, and one at which two lines stand beside each other.
    private const float WidestCellPitch = 1.5f,
        Overlapping = 0.8f;

    /// <summary>Whether lines with nothing drawn between them are rows, and not the lines of cells.</summary>
    public static bool AreSeveral(List<Row> lines, bool isOnlyBody)
    {
        if (lines.Count < 2)
        {
            return false;
        }

        var whole = 0;
        var withFigures = 0;
        foreach (var line in lines)
        {
            if (line.First.Column == line.Last.Column || line.Phrases.Exists(IsRest))
            {
                continue;
            }

            whole++;
            if (HasFigure(line))
            {
                withFigures++;
            }
        }

        if (withFigures >= 2 && withFigures * 3 >= lines.Count)
        {
            return true;
        }

        if (whole < 3)
        {
            return false;
        }

        var areLabels =
            whole == lines.Count && lines.TrueForAll(line => line.Main.Count <= 2 && line.Count == lines[0].Count);
        return areLabels || (isOnlyBody && whole * 5 >= lines.Count * 3);
    }

    /// <summary>Whether a cell after the first is a figure other than a year.</summary>
    public static bool HasFigure(Row line)
    {
        for (var index = 1; index < line.Count; index++)
        {
            var text = line.Phrases[index].Text;
            if (Wording.IsNumber(text) && !Wording.IsYear(text))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Adds the lines as further rows.</summary>
    public static void Add(TableBlock table, List<Row> lines, LayoutPage page)
    {
        var isRuled = new bool[lines.Count];
        for (var index = 1; index < lines.Count; index++)
        {
            isRuled[index] = HasRuleBetween(lines[index - 1], lines[index], page);
        }

        var rowPitch = RowPitch(lines);
        var hasRuledRows = HasRuledRows(lines, isRuled);
        var row = table.Rows.Count - 1;
        for (var index = 0; index < lines.Count; index++)
        {
            var line = lines[index];
            var goesOn =
                index > 0
                && !isRuled[index]
                && (hasRuledRows || GoesOn(table.Rows[row], lines[index - 1], line, rowPitch));
            if (!goesOn)
            {
                row++;
            }

            foreach (var phrase in line.Phrases)
            {
                table.Add(row, phrase.Column, phrase);
            }
        }
    }

    private static bool HasRuleBetween(Row above, Row line, LayoutPage page) =>
        page.Edges.HasRuleAcross(above.Baseline, line.Box.CenterY, line.First.Box.CenterX)
        && page.Edges.HasRuleAcross(above.Baseline, line.Box.CenterY, line.Last.Box.CenterX)
        && page.Edges.HasRuleAcross(above.Baseline, line.Box.CenterY, above.First.Left - (above.Size / 8));

    // Whether every row has a line above it, so that the lines between two of those are one row.
    private static bool HasRuledRows(List<Row> lines, bool[] isRuled)
    {
        var rules = isRuled.AsSpan().Count(true);
        if (rules < 2 || rules * 6 < lines.Count)
        {
            return false;
        }

        for (int first = 0, end; first < lines.Count; first = end)
        {
            for (end = first + 1; end < lines.Count && !isRuled[end]; )
            {
                end++;
            }

            if (end - first > 1 && AreSeveral(lines[first..end], isOnlyBody: true))
            {
                return false;
            }
        }

        return true;
    }

    // The median pitch above the lines that surely start a row.
    private static float RowPitch(List<Row> lines)
    {
        List<float> pitches = [];
        for (var index = 1; index < lines.Count; index++)
        {
            var line = lines[index];
            var startsRow = line.Count > 1 && line.First.Column == 0 && !IsRest(line.First);
            if (startsRow)
            {
                pitches.Add(line.PitchFrom(lines[index - 1]));
            }
        }

        pitches.Sort();
        return pitches.Count == 0 ? 0 : pitches[pitches.Count / 2];
    }

    private static bool GoesOn(List<Phrase>?[] row, Row above, Row line, float rowPitch)
    {
        var pitch = line.PitchFrom(above);
        if (pitch > WidestCellPitch)
        {
            return false;
        }

        var below = 0;
        var figuresBelow = 0;
        var rests = 0;
        foreach (var phrase in line.Phrases)
        {
            if (row[phrase.Column] is not [.., var last])
            {
                continue;
            }

            below++;
            if (IsRest(phrase) || Wording.IsUnfinished(last))
            {
                rests++;
            }

            var areFigures = Wording.IsNumber(phrase.Text) && Wording.IsNumber(last.Text);
            if (areFigures && !Wording.IsUnfinished(last))
            {
                figuresBelow++;
            }
        }

        if (figuresBelow > 0)
        {
            return false;
        }

        if (pitch < Overlapping)
        {
            return true;
        }

        var filled = TableBlock.FilledIn(row);
        var isTight = pitch < rowPitch - 0.2f;
        var startsRest = row[line.First.Column] is [.., var over] && (IsRest(line.First) || Wording.IsUnfinished(over));

        // A label that wraps may have its figures beside its last line.
        if (filled == 1 && row[0] is [.., var label])
        {
            var headsRows = label.Text[^1] == ':' || label.IsBold != line.First.IsBold;
            return !headsRows && (startsRest || line.First.Column > 0 || (isTight && line.Count == 1));
        }

        if (line.First.Column > 0)
        {
            return below == line.Count && (line.Count < filled || rests > 0);
        }

        if (line.Count == 1)
        {
            return below == 1 && (startsRest || isTight) && row[0]![0].IsBold == line.First.IsBold;
        }

        return below == line.Count && (isTight || (rests == below && !IsRest(row[0]![0])));
    }

    // Whether it starts as the rest of a cell's text does. Short words in small letters are units and marks.
    private static bool IsRest(Phrase phrase) =>
        phrase.Text[0] == '('
            ? !Labels.IsItemNumber(phrase.WordAt(0))
            : Wording.StartsLower(phrase.Text) && phrase.Text.Length > 3;
}
