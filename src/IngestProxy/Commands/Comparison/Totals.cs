namespace IngestProxy.Commands.Comparison;

/// <summary>The sums over some compared files.</summary>
internal sealed class Totals
{
    private readonly long[] _verdicts = new long[Enum.GetValues<Verdict>().Length];
    private (double Sum, long Count) _recall;
    private (double Sum, long Count) _precision;

    public long Files { get; private set; }

    public long ClusterWords { get; private set; }

    public long Lost { get; private set; }

    public long Missing { get; private set; }

    public long Gained { get; private set; }

    public TimeSpan ClusterTime { get; private set; }

    public TimeSpan ProxyTime { get; private set; }

    /// <summary>The mean over files, so that a long one counts no more than a short one.</summary>
    public double? Recall => _recall.Count == 0 ? null : _recall.Sum / _recall.Count;

    public double? Precision => _precision.Count == 0 ? null : _precision.Sum / _precision.Count;

    public long this[Verdict verdict] => _verdicts[(int)verdict];

    public void Add(ComparedFile file)
    {
        Files++;
        _verdicts[(int)file.Verdict]++;
        ClusterWords += file.Cluster.Words;
        Lost += file.Lost.Count;
        Missing += file.Missing.Count;
        Gained += file.Gained.Count;
        ClusterTime += file.Cluster.Time;
        ProxyTime += file.Proxy.Time;

        // The source of a mail is no yardstick for its text.
        if (file.Known is not null)
        {
            return;
        }

        if (file.Recall is { } recall)
        {
            _recall = (_recall.Sum + recall, _recall.Count + 1);
        }

        if (file.Precision is { } precision)
        {
            _precision = (_precision.Sum + precision, _precision.Count + 1);
        }
    }
}
