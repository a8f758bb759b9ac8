using IngestProxy.Commands.Terminal;

namespace IngestProxy.Commands.Comparison.Reports;

/// <summary>What the text and the page say alike.</summary>
internal static class Wording
{
    public static string Name(Verdict verdict) => verdict.ToString().ToLowerInvariant();

    public static string Meaning(Verdict verdict) =>
        verdict switch
        {
            Verdict.Same => "Both sides give nearly the same words.",
            Verdict.Gained => "The proxy reads clearly more, and loses next to nothing.",
            Verdict.Weak => $"More than {ComparedFile.MostMissing} words or "
                + $"{ComparedFile.MostMissingShare * 100:F0}% of them are missing, "
                + "or only the proxy fails.",
            _ => "Both sides give an error.",
        };

    public static string Name(KnownDifference kind) =>
        kind is KnownDifference.NoWords ? "no_words" : kind.ToString().ToLowerInvariant();

    public static string Meaning(KnownDifference kind) =>
        kind switch
        {
            KnownDifference.Mail =>
                "Mail, cards and calendars: the cluster gives their source, and the proxy their text and attachments",
            KnownDifference.Archive => "Archives: only the proxy opens them",
            _ => "No words on either side: they only name other types, or the cluster gives an error",
        };

    public static string Headline(Findings findings) =>
        findings switch
        {
            { All.Files: 0 } => "No file was compared",
            { Weak.Count: 0, SmallLosses.Count: 0 } =>
                $"No word is missing from {Plural.Of(findings.All.Files, "file")}",
            { Weak.Count: 0 } => $"None of {Plural.Of(findings.All.Files, "file")} loses more than a few words",
            _ => $"{findings.Weak.Count:N0} of {Plural.Of(findings.All.Files, "file")} "
                + $"{(findings.Weak.Count == 1 ? "loses" : "lose")} words",
        };

    /// <summary>The kinds that have files.</summary>
    public static IEnumerable<(string Title, Ranking<ComparedFile> Files)> KnownLists(Findings findings) =>
        findings.Known.Where(kind => kind.Value.Count > 0).Select(kind => (Meaning(kind.Key), kind.Value));

    /// <summary>Rounded down, so that 100% means all.</summary>
    public static string Percent(double? share) =>
        share is { } known ? $"{Math.Floor((known * 1000) + 1e-6) / 10:F1}%" : "-";

    public static string Time(TimeSpan time) =>
        time.TotalSeconds switch
        {
            < 1 => $"{time.TotalMilliseconds:F0} ms",
            < 120 => $"{time.TotalSeconds:F1} s",
            < 7200 => $"{time.TotalMinutes:F1} min",
            _ => $"{time.TotalHours:F1} h",
        };

    /// <summary>Which files the figures stand for.</summary>
    public static IEnumerable<string> Scope(Findings findings)
    {
        foreach (var rule in findings.Job.Rules.Describe(findings.Job.Pipeline))
        {
            yield return $"The proxy's side follows {rule}.";
        }

        if (findings.Stopped is { } reason)
        {
            yield return $"The run stopped after {findings.Done:N0} of {Plural.Of(findings.Chosen, "file")}: {reason}";
        }

        if (findings.Chosen == findings.Found || findings.All.Files == 0)
        {
            yield break;
        }

        var (low, high) = Sample.Interval(findings.Weak.Count, findings.All.Files);
        yield return $"The sample is drawn from {Plural.Of(findings.Found, "file")}. "
            + $"With a confidence of 95%, between {Percent(low)} and {Percent(high)} of those lose words.";
    }

    /// <summary>How the two readings of a file differ, apart from their words.</summary>
    public static IEnumerable<string> Remarks(ComparedFile file)
    {
        if (file.Cluster.Error is { } theirs)
        {
            yield return $"The cluster fails: {theirs}";
        }

        if (file.Proxy.Error is { } ours)
        {
            yield return $"The proxy fails: {ours}";
        }

        if (file is { Cluster.Type: { } type, Proxy.Type: { } other } && type != other)
        {
            yield return $"The cluster takes it for {type}, and the proxy for {other}.";
        }
    }

    public static string Figures(ComparedFile file) =>
        file switch
        {
            { Verdict: Verdict.Failed } => "",
            { Recall: null } => "no words from the cluster",
            { Precision: null } => "no words from the proxy",
            { Missing.Count: > 0 } => $"{file.Missing.Count:N0} of {Plural.Of(file.Cluster.Words, "word")} missing",
            _ => $"{Plural.Of(file.Proxy.Words, "word")}, to the cluster's {file.Cluster.Words:N0}",
        };

    /// <summary>The lists that have files, in the order of the report.</summary>
    public static IEnumerable<(string Title, Ranking<ComparedFile> Files)> Lists(Findings findings)
    {
        (string Title, Ranking<ComparedFile> Files)[] lists =
        [
            ("Files that lose words", findings.Weak),
            ("Files that miss only a few", findings.SmallLosses),
            ("Most words gained", findings.MostGained),
            ("Failed on both sides", findings.Failed),
        ];
        return lists.Where(list => list.Files.Count > 0);
    }
}
