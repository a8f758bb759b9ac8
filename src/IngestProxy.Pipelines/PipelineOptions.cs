namespace IngestProxy.Pipelines;

/// <summary>The <c>Pipelines</c> section of the settings.</summary>
internal sealed class PipelineOptions
{
    public const string Section = "Pipelines";

    /// <summary>
    /// Whether a cluster that has <c>attachment</c> itself gets the real step, for the writes that do not come through the proxy.
    /// </summary>
    public bool ClusterFallback { get; set; } = true;

    /// <summary>
    /// Whether an update in a bulk whose <c>doc</c> brings a file goes through its pipelines, as a single update does.
    /// </summary>
    public bool ExtractInUpdates { get; set; }

    /// <summary>The layout of an <c>xml</c> step whose options do not choose one.</summary>
    public XmlLayout DefaultXmlLayout { get; set; } = XmlLayout.Nested;

    /// <summary>How long the XPath expressions or the regular expressions of one step may work on one document.</summary>
    public TimeSpan ExpressionTimeout { get; set; } = TimeSpan.FromSeconds(10);

    /// <summary>
    /// The most UTF-16 units that an <c>xml</c> step reads. It works in the proxy's own memory, and needs up to fifty times this.
    /// </summary>
    public int MaxXmlChars { get; set; } = 50_000_000;

    /// <summary>How deep the elements that an <c>xml</c> step reads may be nested.</summary>
    public int MaxXmlDepth { get; set; } = 256;

    public IEnumerable<string> Validate()
    {
        // An element can become two levels of JSON, of which the cluster reads 1000.
        if (MaxXmlDepth is < 1 or > 480) yield return $"{Section}:{nameof(MaxXmlDepth)} must be from 1 to 480.";
        if (!Enum.IsDefined(DefaultXmlLayout)) yield return $"{Section}:{nameof(DefaultXmlLayout)} must be nested or flat.";
        if (ExpressionTimeout <= TimeSpan.Zero || ExpressionTimeout > TimeSpan.FromHours(1))
        {
            yield return $"{Section}:{nameof(ExpressionTimeout)} must be above zero and at most an hour, written as in 00:00:10.";
        }

        if (MaxXmlChars <= 0) yield return $"{Section}:{nameof(MaxXmlChars)} must be above zero.";
    }
}
