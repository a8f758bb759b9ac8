namespace IngestProxy.Pipelines.Plans;

/// <summary>
/// What decides a document's pipelines: where it is sent, and the pipeline that its request names, if any.
/// </summary>
internal readonly record struct Destination(string Index, string? Pipeline)
{
    /// <summary>The name that has the cluster run no pipeline but the final one.</summary>
    public const string NoPipeline = "_none";

    /// <summary>The same index, under its default pipeline.</summary>
    public Destination WithDefaultPipeline() => this with { Pipeline = null };
}
