namespace IngestProxy.Commands.Comparison.Reports;

/// <summary>The totals by format, as cells.</summary>
internal static class TotalsTable
{
    public static string[] Headings { get; } =
    [
        "format",
        "files",
        .. Enum.GetValues<Verdict>().Select(Wording.Name),
        "recall",
        "precision",
        "words missing",
        "words gained",
        "cluster time",
        "proxy time",
    ];

    /// <summary>The last row is that of all files.</summary>
    public static List<string[]> Rows(Findings findings) =>
        [
            .. findings.Formats.Select(format => Row(FormatNames.Of(format.Type), format.Totals)),
            Row("all", findings.All),
        ];

    private static string[] Row(string name, Totals totals) =>
        [
            name,
            $"{totals.Files:N0}",
            .. Enum.GetValues<Verdict>().Select(verdict => $"{totals[verdict]:N0}"),
            Wording.Percent(totals.Recall),
            Wording.Percent(totals.Precision),
            $"{totals.Missing:N0}",
            $"{totals.Gained:N0}",
            Wording.Time(totals.ClusterTime),
            Wording.Time(totals.ProxyTime),
        ];
}
