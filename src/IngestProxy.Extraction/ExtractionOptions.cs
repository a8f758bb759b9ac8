namespace IngestProxy.Extraction;

/// <summary>The <c>Extraction</c> section of the settings.</summary>
internal sealed class ExtractionOptions
{
    public const string Section = "Extraction";

    /// <summary>How many files are read at once, each in a process of its own. Zero: one for each core.</summary>
    public int Workers { get; set; }

    /// <summary>How long one file may take in all.</summary>
    public TimeSpan Timeout { get; set; } = TimeSpan.FromMinutes(10);

    /// <summary>How long a parser may go without progress.</summary>
    public TimeSpan StallTimeout { get; set; } = TimeSpan.FromSeconds(30);

    /// <summary>How deep documents inside documents are followed.</summary>
    public int MaxEmbeddingDepth { get; set; } = 16;

    /// <summary>How many bytes may be unpacked from one file.</summary>
    public long MaxInflatedBytes { get; set; } = 4L << 30;
}
