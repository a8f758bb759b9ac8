namespace IngestProxy.Extraction;

/// <summary>The <c>Extraction</c> section of the settings.</summary>
internal sealed class ExtractionOptions
{
    public const string Section = "Extraction";

    /// <summary>
    /// How many files are read at once, each in a process of its own. Zero means as many as the cores and the memory
    /// allow.
    /// </summary>
    public int Workers { get; set; }

    /// <summary>How long one file may take in all.</summary>
    public TimeSpan Timeout { get; set; } = TimeSpan.FromMinutes(10);

    /// <summary>How long a parser may go without progress.</summary>
    public TimeSpan StallTimeout { get; set; } = TimeSpan.FromSeconds(30);

    /// <summary>How much memory a worker may hold, native memory included.</summary>
    public long MaxMemoryBytes { get; set; } = 512L << 20;

    /// <summary>The largest result that a worker or Tika may give. A file's text takes two bytes a character.</summary>
    public int MaxResultBytes { get; set; } = 64 << 20;

    /// <summary>How long a write's file waits for a worker.</summary>
    public TimeSpan QueueTimeout { get; set; } = TimeSpan.FromMinutes(2);

    /// <summary>How many files of writes may wait for a worker.</summary>
    public int MaxQueuedFiles { get; set; } = 10_000;

    /// <summary>How deep documents inside documents are followed.</summary>
    public int MaxEmbeddingDepth { get; set; } = 16;

    /// <summary>How many entries of archives are read in one file.</summary>
    public int MaxArchiveEntries { get; set; } = 1_000_000;

    /// <summary>How many bytes may be unpacked from one file.</summary>
    public long MaxInflatedBytes { get; set; } = 4L << 30;

    /// <summary>
    /// Whether the proxy's own PDF reader is tried first. If not, PDFium reads every page of every PDF.
    /// </summary>
    public bool PdfFastPath { get; set; } = true;

    /// <summary>The OCR program: a path, or a name to look for in PATH.</summary>
    public string TesseractPath { get; set; } = "tesseract";

    /// <summary>A Tika Server, to be used as <see cref="TikaMode"/> says.</summary>
    public string? TikaUrl { get; set; }

    public TikaMode TikaMode { get; set; } = TikaMode.Fallback;

    /// <summary>How long Tika may take over one file. Its own limit is five minutes, after which it restarts.</summary>
    public TimeSpan TikaTimeout { get; set; } = TimeSpan.FromMinutes(2);

    /// <returns>A message for each bad value, which names its setting.</returns>
    public IReadOnlyList<string> Validate()
    {
        var problems = new List<string>();
        Check(
            Workers is >= 0 and <= 1024,
            nameof(Workers),
            Workers,
            "from 1 to 1024, or 0 to follow the cores and the memory"
        );
        CheckTime(Timeout, nameof(Timeout));
        CheckTime(StallTimeout, nameof(StallTimeout));
        CheckTime(QueueTimeout, nameof(QueueTimeout));
        Check(MaxMemoryBytes >= 64L << 20, nameof(MaxMemoryBytes), MaxMemoryBytes, $"at least {64L << 20}");
        Check(
            MaxResultBytes is >= 1 << 16 and <= 1 << 30,
            nameof(MaxResultBytes),
            MaxResultBytes,
            $"from {1 << 16} to {1 << 30}"
        );
        Check(MaxQueuedFiles >= 0, nameof(MaxQueuedFiles), MaxQueuedFiles, "0 or more");
        Check(MaxEmbeddingDepth is >= 0 and <= 100, nameof(MaxEmbeddingDepth), MaxEmbeddingDepth, "from 0 to 100");
        Check(MaxArchiveEntries > 0, nameof(MaxArchiveEntries), MaxArchiveEntries, "above 0");
        Check(MaxInflatedBytes > 0, nameof(MaxInflatedBytes), MaxInflatedBytes, "above 0");
        Check(
            TikaTimeout >= TimeSpan.FromMilliseconds(10) && TikaTimeout <= TimeSpan.FromHours(1),
            nameof(TikaTimeout),
            TikaTimeout,
            "from 10 milliseconds to an hour, written as hh:mm:ss"
        );
        Check(
            TikaMode is TikaMode.Fallback || (TikaMode is TikaMode.All && TikaUrl is not null),
            nameof(TikaMode),
            TikaMode,
            $"fallback, or all with {nameof(TikaUrl)} set"
        );
        if (TikaUrl is not null && !IsWebUrlWithoutCredentials(TikaUrl))
        {
            problems.Add($"{Section}:{nameof(TikaUrl)} must start with http:// or https://, and hold no credentials.");
        }

        return problems;

        // A bare number is read as days, which the upper bound catches.
        void CheckTime(TimeSpan time, string setting) =>
            Check(
                time > TimeSpan.Zero && time < TimeSpan.FromDays(1),
                setting,
                time,
                "above zero and under a day, written as hh:mm:ss"
            );

        void Check(bool holds, string setting, object value, string rule)
        {
            if (!holds)
            {
                problems.Add($"{Section}:{setting} is {value}, but must be {rule}.");
            }
        }
    }

    private static bool IsWebUrlWithoutCredentials(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url is { Scheme: "http" or "https", UserInfo: "" };
}
