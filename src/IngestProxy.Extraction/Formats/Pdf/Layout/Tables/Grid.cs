using IngestProxy.Extraction.Formats.Pdf.Layout.Model;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Tables;

/// <summary>Lines that cross each other, and the places into which they divide their part of the page.</summary>
internal sealed class Grid
{
    // In points: how far a line may end before the one that it meets, and how near two lines are one double line.
    private const float Reach = 3,
        Nearest = 3.5f;

    // A finer grid is a chart's.
    private const int MostPlaces = 20_000;

    private readonly Rulings _rules;

    private Grid(List<Rule> across, List<Rule> down)
    {
        _rules = new Rulings([.. across], [.. down]);
        (Xs, Ys) = (Borders(down, across), Borders(across, down));
        Box = new Box(Xs[0], Ys[0], Xs[^1], Ys[^1]);
    }

    /// <summary>The borders of the columns, and those of the rows. A table may be open at its sides.</summary>
    public float[] Xs { get; }

    public float[] Ys { get; }

    public Box Box { get; }

    /// <summary>False if the edges of shades count among its lines.</summary>
    public bool IsDrawn { get; private init; }

    public int Columns => Xs.Length - 1;

    public int Rows => Ys.Length - 1;

    /// <summary>The grids of a page that have more than one column, the smallest first.</summary>
    public static List<Grid> FindAll(Rulings rulings, bool areDrawn)
    {
        var (across, down) = rulings;
        if (across.Length < 2 || down.Length == 0)
        {
            return [];
        }

        var leaders = new int[across.Length + down.Length];
        for (var index = 0; index < leaders.Length; index++)
        {
            leaders[index] = index;
        }

        for (var one = 0; one < down.Length; one++)
        {
            var (x, top, bottom) = down[one];
            for (var other = 0; other < across.Length && across[other].At <= bottom + Reach; other++)
            {
                var (y, left, right) = across[other];
                var meet = y >= top - Reach && x >= left - Reach && x <= right + Reach;
                if (meet)
                {
                    leaders[LeaderOf(across.Length + one)] = LeaderOf(other);
                }
            }
        }

        var groups = new (List<Rule> Across, List<Rule> Down)?[leaders.Length];
        for (var index = 0; index < down.Length; index++)
        {
            (groups[LeaderOf(across.Length + index)] ??= ([], [])).Down.Add(down[index]);
        }

        for (var index = 0; index < across.Length; index++)
        {
            groups[LeaderOf(index)]?.Across.Add(across[index]);
        }

        List<Grid> grids = [];
        foreach (var group in groups)
        {
            if (group is not { Across.Count: > 0 } found)
            {
                continue;
            }

            var grid = new Grid(found.Across, found.Down) { IsDrawn = areDrawn };
            if (grid is { Columns: > 1, Rows: > 0 } && grid.Columns * grid.Rows <= MostPlaces)
            {
                grids.Add(grid);
            }
        }

        grids.Sort(static (one, other) => one.Box.Area.CompareTo(other.Box.Area));
        return grids;

        int LeaderOf(int index)
        {
            while (leaders[index] != index)
            {
                index = leaders[index] = leaders[leaders[index]];
            }

            return index;
        }
    }

    public int ColumnAt(float x) => IndexIn(Xs, x);

    /// <summary>The column in which a phrase starts, though it may reach a little into the one before.</summary>
    public int StartColumnOf(Phrase phrase) => ColumnAt(Math.Min(phrase.Left + phrase.Size, phrase.Box.CenterX));

    public int RowAt(float y) => IndexIn(Ys, y);

    /// <summary>Whether a line is drawn at the left of a place.</summary>
    public bool HasLeftBorder(int row, int column) =>
        _rules.HasRuleDown(Xs[column] - 0.1f, Xs[column] + Nearest, (Ys[row] + Ys[row + 1]) / 2);

    public bool HasTopBorder(int row, int column) =>
        _rules.HasRuleAcross(Ys[row] - 0.1f, Ys[row] + Nearest, (Xs[column] + Xs[column + 1]) / 2);

    private static int IndexIn(float[] borders, float place)
    {
        var index = Array.BinarySearch(borders, place);
        return Math.Clamp(index >= 0 ? index : ~index - 1, 0, borders.Length - 2);
    }

    private static float[] Borders(List<Rule> along, List<Rule> crossing)
    {
        var start = float.MaxValue;
        var end = float.MinValue;
        foreach (var rule in crossing)
        {
            (start, end) = (Math.Min(start, rule.Start), Math.Max(end, rule.End));
        }

        List<float> borders = start < along[0].At - (2 * Nearest) ? [start] : [];
        foreach (var rule in along)
        {
            if (borders.Count == 0 || rule.At - borders[^1] > Nearest)
            {
                borders.Add(rule.At);
            }
        }

        if (end > borders[^1] + (2 * Nearest))
        {
            borders.Add(end);
        }

        return [.. borders];
    }
}
