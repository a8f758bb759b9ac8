namespace IngestProxy.Extraction;

/// <summary>The <c>Extraction</c> section of the settings.</summary>
internal sealed class ExtractionOptions
{
    public const string Section = "Extraction";

    /// <summary>How many files are read at once, each in a process of its own. Zero: as many as the cores and the memory allow.</summary>
    public int Workers { get; set; }

    /// <summary>How long one file may take in all.</summary>
    public TimeSpan Timeout { get; set; } = TimeSpan.FromMinutes(10);

    /// <summary>How long a parser may go without progress.</summary>
    public TimeSpan StallTimeout { get; set; } = TimeSpan.FromSeconds(30);

    /// <summary>How deep documents inside documents are followed.</summary>
    public int MaxEmbeddingDepth { get; set; } = 16;

    /// <summary>How many bytes may be unpacked from one file.</summary>
    public long MaxInflatedBytes { get; set; } = 4L << 30;

    /// <returns>A message for each bad value, which names its setting.</returns>
    public IReadOnlyList<string> Validate()
    {
        var problems = new List<string>();
        Check(Workers is >= 0 and <= 1024, nameof(Workers), Workers, "from 1 to 1024, or 0 to follow the cores and the memory");
        CheckTime(Timeout, nameof(Timeout));
        CheckTime(StallTimeout, nameof(StallTimeout));
        Check(MaxEmbeddingDepth is >= 0 and <= 100, nameof(MaxEmbeddingDepth), MaxEmbeddingDepth, "from 0 to 100");
        Check(MaxInflatedBytes > 0, nameof(MaxInflatedBytes), MaxInflatedBytes, "above 0");
        return problems;

        // A bare number is read as days, which the upper bound catches.
        void CheckTime(TimeSpan time, string setting) =>
            Check(time > TimeSpan.Zero && time < TimeSpan.FromDays(1), setting, time, "above zero and under a day, written as hh:mm:ss");

        void Check(bool holds, string setting, object value, string rule)
        {
            if (!holds) problems.Add($"{Section}:{setting} is {value}, but must be {rule}.");
        }
    }
}
