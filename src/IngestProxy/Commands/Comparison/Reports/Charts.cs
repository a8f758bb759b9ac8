namespace IngestProxy.Commands.Comparison.Reports;

/// <summary>
/// Bars in inline SVG. Their lengths are percentages, so they fit any width, and their labels are ordinary text.
/// </summary>
internal static class Charts
{
    private const int FormatsShown = 12;

    // So that one weak file among thousands is still seen.
    private const double SmallestShare = 0.008;

    public static Html Verdicts(Findings findings)
    {
        // Those with most weak files must be there, however rare they are.
        var formats = findings.Formats;
        var shown = formats.OrderByDescending(format => format.Totals[Verdict.Weak]).Take(FormatsShown).ToHashSet();
        var rows = formats
            .Where(shown.Contains)
            .Select(format =>
                Row(
                    format.Type,
                    VerdictBar(format.Totals),
                    $"{format.Totals[Verdict.Weak]:N0} of {format.Totals.Files:N0} weak"
                )
            );
        return Figure("Files by format", Enum.GetValues<Verdict>().Select(Wording.Name), rows, formats.Count);
    }

    public static Html Times(Findings findings)
    {
        var formats = findings.Formats;
        var shown = formats.OrderByDescending(format => Longer(format.Totals)).Take(FormatsShown).ToList();
        var longest = shown.Max(format => Longer(format.Totals));
        var rows = shown.Select(format =>
            Row(
                format.Type,
                Bar(
                    $"cluster {Wording.Time(format.Totals.ClusterTime)}, proxy {Wording.Time(format.Totals.ProxyTime)}",
                    [Line("cluster", format.Totals.ClusterTime, 0), Line("proxy", format.Totals.ProxyTime, 54)]
                ),
                $"{Wording.Time(format.Totals.ClusterTime)} / {Wording.Time(format.Totals.ProxyTime)}"
            )
        );
        return Figure("Time by format", ["cluster", "proxy"], rows, formats.Count);

        static TimeSpan Longer(Totals totals) =>
            totals.ClusterTime > totals.ProxyTime ? totals.ClusterTime : totals.ProxyTime;

        Html Line(string side, TimeSpan time, int top)
        {
            var width = Math.Max(time / longest, SmallestShare) * 100;
            return $"""<rect class="{side}" y="{top}%" height="46%" width="{width}%"/>""";
        }
    }

    public static Html VerdictBar(Totals totals)
    {
        var verdicts = Enum.GetValues<Verdict>().Where(verdict => totals[verdict] > 0).ToList();
        var whole = verdicts.Sum(ShareOf);
        List<Html> parts = [];
        var left = 0.0;
        foreach (var verdict in verdicts)
        {
            var width = ShareOf(verdict) / whole * 100;
            parts.Add($"""<rect class="{Wording.Name(verdict)}" x="{left}%" width="{width}%" height="100%"/>""");
            left += width;
        }

        return Bar(
            string.Join(", ", verdicts.Select(verdict => $"{totals[verdict]:N0} {Wording.Name(verdict)}")),
            parts
        );

        double ShareOf(Verdict verdict) => Math.Max((double)totals[verdict] / totals.Files, SmallestShare);
    }

    /// <summary>
    /// A file's words from left to right: those that are missing, those that both sides have, and those that are
    /// gained.
    /// </summary>
    public static Html WordBar(ComparedFile file)
    {
        var whole = Math.Max(file.Cluster.Words + file.Gained.Count, 1) / 100.0;
        var lost = file.Missing.Count / whole;
        var gained = file.Gained.Count / whole;
        return Bar(
            $"{file.Missing.Count:N0} missing, {file.Cluster.Words - file.Missing.Count:N0} "
                + $"shared, {file.Gained.Count:N0} gained",
            [
                $"""<rect class="shared" width="100%" height="100%"/>""",
                $"""<rect class="weak" width="{lost}%" height="100%"/>""",
                $"""<rect class="gained" x="{100 - gained}%" width="{gained}%" height="100%"/>""",
            ]
        );
    }

    private static Html Bar(string label, IEnumerable<Html> parts) =>
        $"""<svg role="img"><title>{label}</title>{parts}</svg>""";

    private static Html Row(string type, Html bar, string figures) =>
        $"""<span title="{type}">{FormatNames.Of(type)}</span>{bar}<small>{figures}</small>""";

    private static Html Figure(string title, IEnumerable<string> keys, IEnumerable<Html> rows, int formats)
    {
        var legend = keys.Select(key => (Html)$"""<span class="key {key}">{key}</span>""");
        var rest = formats > FormatsShown ? $"{FormatsShown} of {formats} formats. The table has them all." : "";
        return $"""
            <figure><figcaption><h2>{title}</h2><p>{legend}</p></figcaption>
            <div class="bars">{rows}</div><small>{rest}</small></figure>

            """;
    }
}
