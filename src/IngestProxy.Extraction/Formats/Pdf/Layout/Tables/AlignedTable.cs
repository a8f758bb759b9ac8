using IngestProxy.Extraction.Formats.Pdf.Layout.Model;
using IngestProxy.Extraction.Formats.Pdf.Lines;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Tables;

/// <summary>Makes a table of rows whose text is aligned in columns, unless they are prose, a form or a chart.</summary>
internal static class AlignedTable
{
    // In ems: how far the edges or middles of two cells of a column may differ.
    private const float Aligned = 0.35f;

    // The mean number of words in a line of a column of prose.
    private const float FewestWordsOfProse = 4.2f;

    /// <param name="page">The page.</param>
    /// <param name="rows">From the top. Their phrases may be cut, and are not marked as taken.</param>
    /// <param name="isFramed">Whether lines around them have shown that they are a table.</param>
    public static TableBlock? Build(LayoutPage page, List<Row> rows, bool isFramed)
    {
        var originals = isFramed ? [] : rows.SelectMany(row => row.Phrases).ToList();
        var columns = TableColumns.Assign(rows);
        if (columns.Count < 2)
        {
            return null;
        }

        var byColumn = columns.ConvertAll(_ => new List<Phrase>());
        foreach (var row in rows)
        {
            foreach (var phrase in row.Phrases)
            {
                byColumn[phrase.Column].Add(phrase);
            }
        }

        if (!isFramed && byColumn.TrueForAll(IsProse))
        {
            originals.ForEach(phrase => phrase.IsProse = true);
            return null;
        }

        if (!isFramed && !IsTable(page, rows, byColumn))
        {
            return null;
        }

        var table = new TableBlock(columns.Count);
        var headerLines = TableHeader.CountLines(rows, columns, page);
        TableHeader.Add(table, rows[..headerLines], columns, page);
        TableRows.Add(table, rows[headerLines..], page);
        table.RemoveEmptyRows();
        return table.Rows.Count > 1 ? table : null;
    }

    private static bool IsProse(List<Phrase> column)
    {
        var words = 0;
        var wraps = 0;
        foreach (var phrase in column)
        {
            words += Wording.CountWords(phrase);
            if (Wording.StartsWithoutCapital(phrase.Text))
            {
                wraps++;
            }
        }

        return words >= FewestWordsOfProse * column.Count && wraps * 4 >= column.Count;
    }

    private static bool IsTable(LayoutPage page, List<Row> rows, List<List<Phrase>> columns)
    {
        var full = rows.FindAll(row => row.First.Column != row.Last.Column);
        if (full.Count < 2)
        {
            return false;
        }

        // The cells line up, and fill a fair share of the places.
        var box = rows.Aggregate(rows[0].Box, (all, row) => all.With(row.Box));
        var cells = columns.Sum(column => column.Count);
        var aligned = columns.Sum(CountAligned);
        var density = (float)full.Sum(row => row.Count) / (full.Count * columns.Count);
        if (aligned * 10 < cells * 6 || density < 0.25f || Charts.Covers(page, box, density < 0.7f))
        {
            return false;
        }

        // The signs of a formula are set one by one.
        if (columns.Sum(column => column.Count(IsSign)) * 2 > cells)
        {
            return false;
        }

        // Figures or a header speak for a table. Without them, it must be tidier and longer.
        var hasFigures = full.Count(TableRows.HasFigure) * 2 >= full.Count;
        var hasRule = HasRuleUnder(full[0], box, page);
        var hasHeader = hasRule || (full[0].IsBold && !full[1].IsBold);
        var isUntidy = aligned * 10 < cells * 8 || density < 0.5f;
        if (isUntidy && !hasHeader && (!hasFigures || full.Count < 5))
        {
            return false;
        }

        if (!hasFigures && !hasRule && AreDrawnInTurn(columns))
        {
            return false;
        }

        // The words of a sentence stand far apart if their font states wrong widths.
        var smallWords = columns.Sum(column => column.Count(cell => cell.Count < 3 && Wording.StartsLower(cell.Text)));
        if (!hasFigures && !hasHeader && density < 0.8f && smallWords * 2 > cells)
        {
            return false;
        }

        if (!hasFigures && !hasHeader && IsCode(columns))
        {
            return false;
        }

        if (columns.Count > 2)
        {
            return full.Count > 2 || (full[1].Count > 2 && (hasHeader || hasFigures));
        }

        var labels = columns[0].Count(IsLabel);
        if (labels * 2 > full.Count)
        {
            return false;
        }

        if (hasFigures)
        {
            return full.Count > 2 || hasHeader;
        }

        if (hasHeader)
        {
            return full.Count > 2;
        }

        return full.Count > 3 && full.Count * 2 > rows.Count && !columns.Exists(IsProse);
    }

    private static bool IsSign(Phrase phrase) =>
        phrase.Text is [var only]
        && !char.IsLetterOrDigit(only)
        && only is not ('-' or '–' or '—')
        && only < '\uE000'
        && !Labels.IsBullet(only)
        && !Labels.IsCheckBox(only);

    // Texts that only stand side by side, as two addresses do, are drawn one after the other.
    private static bool AreDrawnInTurn(List<List<Phrase>> columns)
    {
        for (var index = 1; index < columns.Count; index++)
        {
            var left = columns[index - 1];
            var right = columns[index];
            if (left.Count == 0 || right.Count == 0)
            {
                return false;
            }

            if (right.Exists(phrase => phrase.Kind is LineKind.Field))
            {
                return false;
            }

            if (left.Max(phrase => phrase.First) > right.Min(phrase => phrase.First))
            {
                return false;
            }
        }

        return true;
    }

    private static bool IsCode(List<List<Phrase>> columns) =>
        columns[0].TrueForAll(phrase => phrase.Look.HasFlag(FontLook.Monospace))
        && columns.Exists(column => column.Exists(phrase => phrase.Text.ContainsAny("={};#")));

    // The label of an item, of a footnote or of a form's value.
    private static bool IsLabel(Phrase phrase) =>
        phrase.Text is [.., ':' or '：'] or [_] or ['.', _] || Labels.IsItemNumber(phrase.Text);

    private static bool HasRuleUnder(Row row, Box table, LayoutPage page)
    {
        foreach (var rule in page.Edges.AcrossBetween(row.Baseline, row.Baseline + (1.2f * row.Size)))
        {
            if (rule.Covers(row.First.Box.CenterX) && rule.Length > 0.8f * table.Width)
            {
                return true;
            }
        }

        return false;
    }

    // The phrases that line up with one of their nearest neighbours in the column.
    private static int CountAligned(List<Phrase> column)
    {
        var count = 0;
        for (var index = 0; index < column.Count; index++)
        {
            var isAligned = false;
            for (var other = Math.Max(0, index - 2); other < Math.Min(column.Count, index + 3) && !isAligned; other++)
            {
                var one = column[index].Box;
                var two = column[other].Box;
                var near = Aligned * column[index].Size;
                var edges = Math.Min(Math.Abs(one.Left - two.Left), Math.Abs(one.Right - two.Right));
                isAligned = other != index && (edges < near || Math.Abs(one.CenterX - two.CenterX) < near);
            }

            if (isAligned)
            {
                count++;
            }
        }

        return count;
    }
}
