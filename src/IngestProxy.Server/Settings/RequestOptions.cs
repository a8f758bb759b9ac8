namespace IngestProxy.Settings;

/// <summary>The <c>Requests</c> section of the settings: the writes and pipeline calls that the proxy reads itself.</summary>
internal sealed class RequestOptions
{
    public const string Section = "Requests";

    // A body is addressed as one block of memory.
    private const long LargestPossible = 2_000_000_000;

    /// <summary>
    /// The largest body, also after decompression. The cluster's own limit applies to what is left once the files are removed.
    /// </summary>
    public long MaxBodyBytes { get; set; } = 1L << 30;

    /// <summary>The most that the bodies of all requests under way may take up, in memory and in the temp folder together.</summary>
    public long MaxSpoolBytes { get; set; } = 8L << 30;

    public IEnumerable<string> Validate()
    {
        if (MaxSpoolBytes <= 0) yield return $"{Section}:{nameof(MaxSpoolBytes)} must be above 0.";
        if (MaxBodyBytes is <= 0 or > LargestPossible)
        {
            yield return $"{Section}:{nameof(MaxBodyBytes)} must be from 1 to {LargestPossible}.";
        }
    }
}
