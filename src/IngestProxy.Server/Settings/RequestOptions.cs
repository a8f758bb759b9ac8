namespace IngestProxy.Settings;

/// <summary>
/// The <c>Requests</c> section of the settings: the writes and pipeline calls that the proxy reads itself.
/// </summary>
internal sealed class RequestOptions
{
    public const string Section = "Requests";

    // A body is addressed as one block of memory.
    private const long LargestPossible = 2_000_000_000;
    private const long SmallestBudget = 1 << 20;

    /// <summary>
    /// The largest body, also after decompression. The cluster's own limit applies to what is left once the files are
    /// removed.
    /// </summary>
    public long MaxBodyBytes { get; set; } = 1L << 30;

    /// <summary>
    /// The most that the bodies of all requests under way may take up, in memory and in the temp folder together.
    /// </summary>
    public long MaxSpoolBytes { get; set; } = 8L << 30;

    /// <summary>The memory for all that grows with requests. With 0 it follows from the container's limit.</summary>
    public long MemoryBudgetBytes { get; set; }

    /// <summary>
    /// The most items in one bulk. Shippers send a few thousand, and 100 MB of short log lines are about as many as the
    /// default.
    /// </summary>
    public int MaxItems { get; set; } = 500_000;

    /// <summary>
    /// The most pairs of index and pipeline in one bulk. The default is the most shards that a node holds by default.
    /// </summary>
    public int MaxIndices { get; set; } = 1000;

    /// <summary>The most documents in a <c>_simulate</c> that has an extraction step.</summary>
    public int MaxSimulatedDocuments { get; set; } = 10_000;

    /// <summary>
    /// How long a client may send nothing of its body, or read nothing of its answer. The default is nginx's too.
    /// </summary>
    public TimeSpan IdleTimeout { get; set; } = TimeSpan.FromMinutes(1);

    /// <summary>
    /// The time for a whole body to arrive, so that one which trickles in cannot hold its part of the spool forever.
    /// </summary>
    public TimeSpan UploadTimeout { get; set; } = TimeSpan.FromMinutes(30);

    /// <summary>How long a request waits for memory, or for its turn to delegate steps.</summary>
    public TimeSpan QueueTimeout { get; set; } = TimeSpan.FromMinutes(2);

    /// <summary>The error for a request that has more of something than a setting of this section allows.</summary>
    public static string PastLimit(string what, string setting) =>
        $"{what}; send less at once, or raise {Section}:{setting}";

    public IEnumerable<string> Validate()
    {
        if (MaxBodyBytes is <= 0 or > LargestPossible)
        {
            yield return $"{Section}:{nameof(MaxBodyBytes)} must be from 1 to {LargestPossible}.";
        }

        if (MemoryBudgetBytes is not (0 or >= SmallestBudget))
        {
            yield return $"{Section}:{nameof(MemoryBudgetBytes)} must be 0, or at least {SmallestBudget}.";
        }

        (string Name, long Value)[] counts =
        [
            (nameof(MaxSpoolBytes), MaxSpoolBytes),
            (nameof(MaxItems), MaxItems),
            (nameof(MaxIndices), MaxIndices),
            (nameof(MaxSimulatedDocuments), MaxSimulatedDocuments),
        ];
        foreach (var (name, _) in counts.Where(count => count.Value <= 0))
        {
            yield return $"{Section}:{name} must be above 0.";
        }

        // A bare number is read as days, which the upper bound catches.
        (string Name, TimeSpan Value)[] times =
        [
            (nameof(IdleTimeout), IdleTimeout),
            (nameof(UploadTimeout), UploadTimeout),
            (nameof(QueueTimeout), QueueTimeout),
        ];
        foreach (var (name, _) in times.Where(time => time.Value <= TimeSpan.Zero || time.Value.TotalDays >= 1))
        {
            yield return $"{Section}:{name} must be above zero and under a day, written as hh:mm:ss.";
        }
    }
}
