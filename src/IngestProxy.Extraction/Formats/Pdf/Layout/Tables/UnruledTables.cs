using IngestProxy.Extraction.Formats.Pdf.Layout.Model;
using IngestProxy.Extraction.Formats.Pdf.Tags;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Tables;

/// <summary>Finds the stretches of a page in which rows have gaps in the same places.</summary>
internal sealed class UnruledTables
{
    // In ems: the widest pitch between two rows, and the widest at which they need not have the same columns.
    private const float WidestPitch = 4.2f,
        ClosePitch = 2.1f;

    // The most lines in a row that have one cell only, and the most lines above the first full row.
    private const int MostLoneLines = 5,
        MostLinesAbove = 8;

    // A longer line above a table is its title, and no head of its columns.
    private const int MostWordsOfHead = 8;

    // Each row is compared with all prose and tables, so a page with more of those gets no further tables.
    private const int MostObstacles = 1_000;

    private readonly LayoutPage _page;
    private readonly List<Row> _rows;
    private readonly List<Box> _obstacles;

    // Whether the rows are one side of a stretch that has been split.
    private readonly bool _isPart;

    private UnruledTables(LayoutPage page, List<Row> rows, List<Box> obstacles, bool isPart)
    {
        _page = page;
        _rows = rows;
        _obstacles = obstacles;
        _isPart = isPart;
    }

    /// <summary>Adds the tables to the blocks so far, and marks their phrases as taken.</summary>
    public static void Find(LayoutPage page, List<Phrase> phrases, List<PageBlock> blocks)
    {
        var free = new List<Phrase>();
        var obstacles = blocks.ConvertAll(block => block.Box);
        foreach (var phrase in phrases)
        {
            if (phrase.IsTaken || phrase.Kind is LineKind.Turned || Wording.IsTypedRule(phrase.Text))
            {
                continue;
            }

            if (phrase.IsProse || phrase.Tag?.Block is { Kind: TagKind.Heading, Cell: null })
            {
                obstacles.Add(phrase.Box);
            }
            else
            {
                free.Add(phrase);
            }
        }

        if (free.Count < 4 || obstacles.Count > MostObstacles)
        {
            return;
        }

        new UnruledTables(page, Row.Of(free), obstacles, isPart: false).Find(blocks);
    }

    private void Find(List<PageBlock> blocks)
    {
        for (int first = 0, floor = 0; first < _rows.Count && blocks.Count < MostObstacles; first++)
        {
            if (_rows[first].Count < 2 || Wording.IsCaption(_rows[first].First.Text))
            {
                continue;
            }

            var (rows, box, last) = GrowDown(first);
            if (rows.Count < 2)
            {
                continue;
            }

            if (!_isPart && SideBySide.Split(rows) is var (left, right))
            {
                new UnruledTables(_page, Row.Of(left), _obstacles, isPart: true).Find(blocks);
                new UnruledTables(_page, Row.Of(right), _obstacles, isPart: true).Find(blocks);
                first = last;
                floor = last + 1;
                continue;
            }

            GrowUp(rows, box, first, floor);

            // Cutting changes the rows, and a later try may need them as they were.
            if (AlignedTable.Build(_page, rows.ConvertAll(Copy), isFramed: false) is { } table)
            {
                rows.ForEach(row => row.Phrases.ForEach(phrase => phrase.IsTaken = true));
                TakeTypedRules(table.Box);
                blocks.Add(table);
                floor = last + 1;
            }

            first = last;
        }
    }

    private static Row Copy(Row row)
    {
        var copy = new Row(row.First);
        for (var index = 1; index < row.Count; index++)
        {
            copy.Add(row.Phrases[index]);
        }

        return copy;
    }

    private void TakeTypedRules(Box table)
    {
        foreach (var phrase in _page.Phrases!)
        {
            if (table.Overlaps(phrase.Box) && Wording.IsTypedRule(phrase.Text))
            {
                phrase.IsTaken = true;
            }
        }
    }

    private (List<Row> Rows, Box Box, int Last) GrowDown(int first)
    {
        List<Row> rows = [_rows[first]],
            full = [_rows[first]];
        var box = rows[0].Box;
        var kept = 1;
        var last = first;
        for (var index = first + 1; index < _rows.Count && rows.Count - kept <= MostLoneLines; index++)
        {
            var row = _rows[index];
            var above = rows[^1];
            var pitch = row.PitchFrom(above);
            if (pitch > WidestPitch || IsBlocked(above, row, box) || Wording.IsCaption(row.First.Text))
            {
                break;
            }

            if (row.Count == 1)
            {
                if (row.Box.SharedWidth(box) < -4 * row.Size && full.Count > 1)
                {
                    continue;
                }

                if (IsText(row, full, box))
                {
                    break;
                }

                rows.Add(row);
                var endsCell = rows.Count == kept + 1 && pitch < 1.45f && IsRestOfCell(row, full[^1]);
                if (endsCell)
                {
                    kept = rows.Count;
                    last = index;
                }

                continue;
            }

            if (!RowGaps.Fits(row, full, isClose: pitch < ClosePitch && rows.Count == kept))
            {
                break;
            }

            rows.Add(row);
            full.Add(row);
            box = box.With(row.Box);
            kept = rows.Count;
            last = index;
        }

        return (full.Count > 1 ? rows[..kept] : [], box, last);
    }

    // Takes the lines of a header that have one cell only, or gaps in other places than the body's.
    private void GrowUp(List<Row> rows, Box box, int first, int floor)
    {
        var body = rows.MaxBy(row => row.Count)!;
        var taken = new List<Row>();
        var below = rows[0];
        var kept = 0;
        for (var index = first - 1; index >= Math.Max(floor, first - MostLinesAbove); index--)
        {
            var row = _rows[index];
            var isWithin = row.Left > box.Left - (3 * row.Size) && row.Right < box.Right + (3 * row.Size);
            if (!isWithin || below.PitchFrom(row) > 2.6f || row.Size > 1.2f * body.Size || row.First.IsTaken)
            {
                break;
            }

            if (IsBlocked(row, below, box) || IsUnderTopRule(row, below, box, kept))
            {
                break;
            }

            if (Wording.IsCaption(row.First.Text))
            {
                break;
            }

            var isLabel = row.Count == 1 && row.Left < body.First.Right;
            if (isLabel && row.Right > body.Phrases[1].Left)
            {
                break;
            }

            var isTitle = below.PitchFrom(row) > ClosePitch || Wording.CountWords(row.First) > MostWordsOfHead;
            if (row.Count == 1 && !isLabel && isTitle)
            {
                break;
            }

            taken.Add(below = row);
            if (!isLabel)
            {
                kept = taken.Count;
            }
        }

        rows.InsertRange(0, taken[..kept].AsEnumerable().Reverse());
    }

    // A line across the whole table with a header below it is the table's top.
    private bool IsUnderTopRule(Row above, Row row, Box box, int headerLines)
    {
        if (above.Count > 1 && headerLines == 0)
        {
            return false;
        }

        foreach (var rule in _page.Edges.AcrossBetween(above.Baseline, row.Box.CenterY))
        {
            var isWhole = rule.Start < box.Left + row.Size && rule.End > box.Right - row.Size;
            if (isWhole)
            {
                return headerLines > 0 || !TableRows.HasFigure(row);
            }
        }

        return false;
    }

    private bool IsBlocked(Row above, Row row, Box table)
    {
        var between = table with { Top = above.Baseline, Bottom = row.Box.CenterY };
        foreach (var obstacle in _obstacles)
        {
            var isBetween = obstacle.CenterY > between.Top && obstacle.CenterY < between.Bottom;
            if (isBetween && obstacle.SharedWidth(between) > 0)
            {
                return true;
            }
        }

        return false;
    }

    // A lone line within a table is short, or stays in a column.
    private static bool IsText(Row row, List<Row> full, Box box)
    {
        var crossesGap = RowGaps.CountCrossings(row, full[^1]) > 0;
        var isLong = row.Box.Width > 0.6f * box.Width && Wording.CountWords(row.First) > 5;
        return (crossesGap && isLong) || row.Size > 1.25f * full[^1].Size;
    }

    private static bool IsRestOfCell(Row row, Row full)
    {
        var over = full.Phrases.Find(phrase => phrase.Box.SharedWidth(row.Box) > 0);
        if (over is null || RowGaps.CountCrossings(row, full) > 0)
        {
            return false;
        }

        if (Math.Abs(over.Size - row.Size) > row.Size / 20)
        {
            return false;
        }

        return over != full.First || Wording.StartsLower(row.First.Text);
    }
}
