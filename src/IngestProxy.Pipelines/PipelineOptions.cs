namespace IngestProxy.Pipelines;

/// <summary>The <c>Pipelines</c> section of the settings.</summary>
internal sealed class PipelineOptions
{
    public const string Section = "Pipelines";

    /// <summary>
    /// Whether a cluster that has <c>attachment</c> itself gets the real step, for the writes that do not come through
    /// the proxy.
    /// </summary>
    public bool ClusterFallback { get; set; } = true;

    /// <summary>
    /// Whether an update in a bulk whose <c>doc</c> brings a file goes through its pipelines, as a single update does.
    /// </summary>
    public bool ExtractInUpdates { get; set; }

    /// <summary>The layout of an <c>xml</c> step whose options do not choose one.</summary>
    public XmlLayout DefaultXmlLayout { get; set; } = XmlLayout.Nested;

    /// <summary>
    /// How long the XPath expressions or the regular expressions of one step may work on one document.
    /// </summary>
    public TimeSpan ExpressionTimeout { get; set; } = TimeSpan.FromSeconds(10);

    /// <summary>How long one <c>xml</c> or <c>gsub</c> step may take in a worker.</summary>
    public TimeSpan WorkerTimeout { get; set; } = TimeSpan.FromMinutes(1);

    /// <summary>
    /// How much the steps of one document may allocate in the proxy, the results of workers included.
    /// </summary>
    public long MaxStepMemoryBytes { get; set; } = 128L << 20;

    /// <summary>How long the steps of one document may compute in the proxy. Waiting does not count.</summary>
    public TimeSpan MaxStepTime { get; set; } = TimeSpan.FromSeconds(10);

    /// <summary>The most UTF-16 units that an <c>xml</c> step reads.</summary>
    public int MaxXmlChars { get; set; } = 50_000_000;

    /// <summary>How deep the elements that an <c>xml</c> step reads may be nested.</summary>
    public int MaxXmlDepth { get; set; } = 256;

    public IEnumerable<string> Validate()
    {
        // An element can become two levels of JSON, of which the cluster reads 1000.
        if (MaxXmlDepth is < 1 or > 480)
        {
            yield return $"{Section}:{nameof(MaxXmlDepth)} must be from 1 to 480.";
        }

        if (!Enum.IsDefined(DefaultXmlLayout))
        {
            yield return $"{Section}:{nameof(DefaultXmlLayout)} must be nested or flat.";
        }

        (string Name, TimeSpan Value)[] times =
        [
            (nameof(ExpressionTimeout), ExpressionTimeout),
            (nameof(WorkerTimeout), WorkerTimeout),
            (nameof(MaxStepTime), MaxStepTime),
        ];
        foreach (var (name, _) in times.Where(time => time.Value <= TimeSpan.Zero || time.Value.TotalHours > 1))
        {
            yield return $"{Section}:{name} must be above zero and at most an hour, written as in 00:00:10.";
        }

        if (MaxStepMemoryBytes < 1 << 20)
        {
            yield return $"{Section}:{nameof(MaxStepMemoryBytes)} must be at least {1 << 20}.";
        }

        if (MaxXmlChars <= 0)
        {
            yield return $"{Section}:{nameof(MaxXmlChars)} must be above zero.";
        }
    }
}
