namespace IngestProxy.Commands.Comparison.Reports;

/// <summary>The report for a terminal. The totals come last, where they are seen.</summary>
internal static class TextReport
{
    private const int Shown = 10;
    private const int WeakShown = 25;

    public static string Of(Findings findings) =>
        string.Concat(Lines(findings).Select(line => $"{SafeText.Line(line.TrimEnd())}\n"));

    private static IEnumerable<string> Lines(Findings findings) =>
        [
            .. Wording
                .Lists(findings)
                .SelectMany(list =>
                    List(list.Title, list.Files, list.Files == findings.Weak ? WeakShown : Shown, Describe)
                ),
            .. KnownDifferences(findings),
            .. findings.Skipped.Count == 0
                ? []
                : List("Not compared", findings.Skipped, Shown, file => [$"  {file.Path}: {file.Reason}"]),
            .. Table([TotalsTable.Headings, .. TotalsTable.Rows(findings)]),
            "",
            $"{Wording.Headline(findings)}.",
            .. Wording.Scope(findings),
            Counts(findings),
        ];

    private static string Counts(Findings findings)
    {
        var verdicts = Enum.GetValues<Verdict>().Select(verdict => $"{findings.All[verdict]} {Wording.Name(verdict)}");
        return $"{string.Join(", ", verdicts)}, {findings.Skipped.Count} not compared";
    }

    private static IEnumerable<string> List<T>(
        string title,
        Ranking<T> files,
        int shown,
        Func<T, IEnumerable<string>> describe
    ) =>
        [
            files.Count > shown
                ? $"{title} ({shown} of {files.Count:N0}; --html and --json list more)"
                : $"{title} ({files.Count})",
            .. files.Top.Take(shown).SelectMany(describe),
            "",
        ];

    private static IEnumerable<string> Describe(ComparedFile file) =>
        [
            $"  {file.Path}  {Wording.Figures(file)}",
            .. Wording.Remarks(file).Concat(Differences(file)).Select(line => $"      {line}"),
        ];

    private static IEnumerable<string> Differences(ComparedFile file) =>
        file.Excerpts is [var first, ..]
            ?
            [
                .. Changes("missing", file.Missing),
                $"cluster: {Marked(first.Cluster)}",
                $"proxy:   {Marked(first.Proxy)}",
            ]
            : Changes("gained", file.Gained);

    private static string Marked(string[] parts) =>
        string.Concat(parts.Select((part, at) => at % 2 == 0 ? part : $"[{part}]"));

    private static IEnumerable<string> KnownDifferences(Findings findings) =>
        Wording
            .KnownLists(findings)
            .Select(list => $"  {list.Title} ({list.Files.Count:N0}, such as {list.Files.Top[0].Path})")
            .ToList()
            is { Count: > 0 } lines
            ? ["Known differences", .. lines, ""]
            : [];

    private static IEnumerable<string> Changes(string label, WordChanges changes)
    {
        var words = changes.Commonest.Select(word => word.Times > 1 ? $"{word.Word} ×{word.Times}" : word.Word);
        if (changes.Count > 0)
        {
            yield return $"{label} {changes.Count:N0}: {string.Join(", ", words)}{(changes.HasMore ? ", …" : "")}";
        }
    }

    private static IEnumerable<string> Table(List<string[]> rows)
    {
        var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToList();
        return rows.Select(row =>
            string.Join(
                "  ",
                row.Select((cell, column) => column == 0 ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]))
            )
        );
    }
}
