namespace IngestProxy.Commands.Comparison;

/// <summary>What is kept of one side's reading.</summary>
internal sealed record Side(string? Type, int Words, string? Error, TimeSpan Time);

/// <summary>
/// How the two readings of a file differ. The cluster's is the yardstick: a word that only it has is lost.
/// </summary>
internal sealed record ComparedFile(string Path, Side Cluster, Side Proxy, WordChanges Lost, WordChanges Gained)
{
    public const double MinPrecision = 0.90;
    public const double MostMissingShare = 0.05;

    /// <summary>So many missing words are a paragraph, however long the file is.</summary>
    public const int MostMissing = 50;

    private const int LongestType = 100;
    private const int LongestError = 300;

    /// <summary>Of the lost words, those that no search would find any more. See <see cref="MissingWords"/>.</summary>
    public WordChanges Missing { get; init; } = WordChanges.None;

    public IReadOnlyList<Excerpt> Excerpts { get; init; } = [];

    public KnownDifference? Known { get; init; }

    public string Format => Cluster.Type ?? Proxy.Type ?? "unknown";

    /// <summary>The share of the cluster's words that the proxy has; null if the cluster has none.</summary>
    public double? Recall => Cluster.Words == 0 ? null : (double)(Cluster.Words - Lost.Count) / Cluster.Words;

    /// <summary>The share of the proxy's words that the cluster has; null if either has none.</summary>
    public double? Precision =>
        Cluster.Words == 0 || Proxy.Words == 0 ? null : (double)(Proxy.Words - Gained.Count) / Proxy.Words;

    public Verdict Verdict =>
        this switch
        {
            { Proxy.Error: not null } => Cluster.Error is null ? Verdict.Weak : Verdict.Failed,
            { Known: KnownDifference.NoWords } => Verdict.Same,
            { Known: not null } => Verdict.Gained,
            _ when Missing.Count > Math.Min(MostMissing, Cluster.Words * MostMissingShare) => Verdict.Weak,
            { Proxy.Words: > 0, Precision: null or < MinPrecision } => Verdict.Gained,
            _ => Verdict.Same,
        };

    public static ComparedFile Of(string path, FileReading cluster, FileReading proxy)
    {
        var theirs = Words.PlacedIn(cluster.Text);
        var ours = Words.PlacedIn(proxy.Text);
        var allOfOurs = ours;
        if (cluster.IsCut && proxy.IsCut)
        {
            // Texts that differ only in white space reach the limit at different words. But half as many words are a
            // true loss.
            var end = Math.Max(Math.Min(theirs.Words.Count, ours.Words.Count), theirs.Words.Count / 2);
            (theirs, ours) = (theirs.Take(end), ours.Take(end));
        }

        var (lost, gained) = WordChanges.Between(theirs.Words, ours.Words);
        var file = new ComparedFile(
            path,
            SideOf(cluster, theirs.Words.Count),
            SideOf(proxy, ours.Words.Count),
            lost,
            gained
        );
        if (KnownDifferences.Between(file.Cluster, file.Proxy) is { } known)
        {
            return file with { Known = known };
        }

        if (lost.Count == 0)
        {
            return file;
        }

        var compared = theirs.Text[..theirs.Places[^1].End];
        theirs = Words.PlacedIn(ParserCodes.Remove(compared, cluster.MediaType));
        var missing = MissingWords.Find(theirs.Words, allOfOurs.Words);
        return file with
        {
            Missing = WordChanges.Between(missing.Select(at => theirs.Words[at]), []).Lost,
            Excerpts = Excerpt.Of(theirs, allOfOurs, missing),
        };
    }

    private static Side SideOf(FileReading reading, int words) =>
        new(
            reading.MediaType is { } type ? SafeText.Shortened(type, LongestType) : null,
            words,
            reading.Error is { } error ? SafeText.Shortened(error, LongestError) : null,
            reading.Time
        );
}
