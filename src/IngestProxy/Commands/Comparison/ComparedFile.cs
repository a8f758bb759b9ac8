namespace IngestProxy.Commands.Comparison;

/// <summary>What is kept of one side's reading.</summary>
internal sealed record Side(string? Type, int Words, string? Error, TimeSpan Time);

/// <summary>How the two readings of a file differ. The cluster's is the yardstick: a word that only it has is lost.</summary>
internal sealed record ComparedFile(string Path, Side Cluster, Side Proxy, WordChanges Lost, WordChanges Gained)
{
    public const double MinRecall = 0.95, MinPrecision = 0.90;
    private const int LongestType = 100, LongestError = 300;

    public string Format => Cluster.Type ?? Proxy.Type ?? "unknown";

    /// <summary>The share of the cluster's words that the proxy has; null if the cluster has none.</summary>
    public double? Recall => Cluster.Words == 0 ? null : (double)(Cluster.Words - Lost.Count) / Cluster.Words;

    /// <summary>The share of the proxy's words that the cluster has; null if either has none.</summary>
    public double? Precision => Cluster.Words == 0 || Proxy.Words == 0 ? null : (double)(Proxy.Words - Gained.Count) / Proxy.Words;

    public Verdict Verdict => this switch
    {
        { Proxy.Error: not null } => Cluster.Error is null ? Verdict.Weak : Verdict.Failed,

        // An error that turns into an empty text would go unnoticed.
        { Cluster.Error: not null } => Proxy.Words > 0 ? Verdict.Gained : Verdict.Weak,
        { Cluster.Words: 0 } => Cluster.Type != Proxy.Type ? Verdict.Weak : Proxy.Words > 0 ? Verdict.Gained : Verdict.Same,
        { Recall: >= MinRecall, Precision: >= MinPrecision } => Verdict.Same,
        _ => Verdict.Weak,
    };

    public static ComparedFile Of(string path, FileReading cluster, FileReading proxy)
    {
        var (theirs, ours) = (Words.Of(cluster.Text), Words.Of(proxy.Text));
        if (cluster.IsCut && proxy.IsCut)
        {
            // Texts that differ only in white space reach the limit at different words. But half as many words are a true loss.
            var end = Math.Max(Math.Min(theirs.Count, ours.Count), theirs.Count / 2);
            (theirs, ours) = ([.. theirs.Take(end)], [.. ours.Take(end)]);
        }

        var (lost, gained) = WordChanges.Between(theirs, ours);
        return new(path, SideOf(cluster, theirs.Count), SideOf(proxy, ours.Count), lost, gained);
    }

    private static Side SideOf(FileReading reading, int words) => new(
        reading.MediaType is { } type ? SafeText.Shortened(type, LongestType) : null,
        words,
        reading.Error is { } error ? SafeText.Shortened(error, LongestError) : null,
        reading.Time);
}
