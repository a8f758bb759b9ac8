using IngestProxy.Commands.Terminal;

namespace IngestProxy.Commands.Comparison.Reports;

/// <summary>What the text and the page say alike.</summary>
internal static class Wording
{
    public static string Name(Verdict verdict) => verdict.ToString().ToLowerInvariant();

    public static string Meaning(Verdict verdict) => verdict switch
    {
        Verdict.Same => "Both sides give nearly the same words.",
        Verdict.Gained => "Only the proxy gives words.",
        Verdict.Weak => $"Recall under {ComparedFile.MinRecall * 100:F0}%, precision under {ComparedFile.MinPrecision * 100:F0}%, "
            + "or the sides disagree on an error or a type.",
        _ => "Both sides give an error.",
    };

    /// <summary>Rounded down, so that 100% means all.</summary>
    public static string Percent(double? share) => share is { } known ? $"{Math.Floor((known * 1000) + 1e-6) / 10:F1}%" : "-";

    public static string Time(TimeSpan time) => time.TotalSeconds switch
    {
        < 1 => $"{time.TotalMilliseconds:F0} ms",
        < 120 => $"{time.TotalSeconds:F1} s",
        < 7200 => $"{time.TotalMinutes:F1} min",
        _ => $"{time.TotalHours:F1} h",
    };

    /// <summary>Which files the figures stand for.</summary>
    public static IEnumerable<string> Scope(Findings findings)
    {
        if (findings.Stopped is { } reason)
        {
            yield return $"The run stopped after {findings.Done:N0} of {Plural.Of(findings.Chosen, "file")}: {reason}";
        }

        if (findings.Chosen == findings.Found || findings.All.Files == 0) yield break;

        var (low, high) = Sample.Interval(findings.Weak.Count, findings.All.Files);
        yield return $"The sample is drawn from {Plural.Of(findings.Found, "file")}. "
            + $"With a confidence of 95%, between {Percent(low)} and {Percent(high)} of those are weak.";
    }

    /// <summary>How the two readings of a file differ, apart from their words.</summary>
    public static IEnumerable<string> Remarks(ComparedFile file)
    {
        if (file.Cluster.Error is { } theirs) yield return $"The cluster fails: {theirs}";
        if (file.Proxy.Error is { } ours) yield return $"The proxy fails: {ours}";
        if (file.Cluster.Error is not null && file.Proxy is { Error: null, Words: 0 })
        {
            yield return "The proxy gives no words, and no error.";
        }

        if (file is { Cluster.Type: { } type, Proxy.Type: { } other } && type != other)
        {
            yield return $"The cluster takes it for {type}, and the proxy for {other}.";
        }
    }

    public static string Figures(ComparedFile file) => file switch
    {
        { Verdict: Verdict.Failed } => "",
        { Recall: null } => "no words from the cluster",
        { Precision: null } => "no words from the proxy",
        _ => $"recall {Percent(file.Recall)}, precision {Percent(file.Precision)}",
    };

    /// <summary>The lists that have files, in the order of the report.</summary>
    public static IEnumerable<(string Title, Ranking<ComparedFile> Files)> Lists(Findings findings)
    {
        (string Title, Ranking<ComparedFile> Files)[] lists =
        [
            ("Weak files", findings.Weak),
            ("Most words lost", findings.MostLost),
            ("Most words gained", findings.MostGained),
            ("Failed on both sides", findings.Failed),
        ];
        return lists.Where(list => list.Files.Count > 0);
    }
}
