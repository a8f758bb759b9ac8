namespace IngestProxy.Benchmarks.Report;

/// <summary>The report as a table that reads well in a terminal and is Markdown too.</summary>
internal static class Table
{
    public static string Write(IEnumerable<Result> results, IEnumerable<string> notes)
    {
        string[][] rows =
        [
            ["Measure", "Median", "Rounds", "Target", "", "Medians of the sides"],
            .. results.Select(Row),
        ];
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        string Line(IEnumerable<string> cells) =>
            $"| {string.Join(" | ", cells.Zip(widths, (cell, width) => cell.PadRight(width)))} |\n";
        return Line(rows[0])
            + Line(widths.Select(width => new string('-', width)))
            + string.Concat(rows.Skip(1).Select(Line))
            + "\n"
            + string.Concat(notes.Select(note => $"- {note}\n"));
    }

    private static string[] Row(Result result)
    {
        string Figure(Side side) =>
            $"{side.Name} {Result.Digits(side.Median)}{(result.Unit[0] == '/' ? "" : " ")}{result.Unit}";
        var part = result.Part is null ? "" : $" ({Figure(result.Part)})";
        return
        [
            result.Title,
            result.Format(result.Score.Median),
            $"{Result.Digits(result.Score.Lowest)} to {Result.Digits(result.Score.Highest)}",
            result.Target.ToString(),
            result.IsMet ? "met" : "missed",
            result.Theirs is null ? "" : $"{Figure(result.Ours)}{part}, {Figure(result.Theirs)}",
        ];
    }
}
