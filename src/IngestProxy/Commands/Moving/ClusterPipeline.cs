using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Commands.Moving;

/// <summary>A pipeline as the cluster holds it.</summary>
/// <param name="Stored">What it stands for.</param>
/// <param name="Form">Its very definition there.</param>
/// <param name="IsNamed">Whether the user gave its id itself, and not a pattern.</param>
internal sealed record ClusterPipeline(StoredPipeline Stored, PipelineDefinition Form, bool IsNamed)
{
    public string Id => Stored.Id;

    /// <summary>Whether Elasticsearch or Kibana installed it, and may write it again.</summary>
    public bool IsManaged => Form.Body.Find("_meta", "managed") == BoolValue.True;

    /// <summary>Whether the cluster holds a real extraction step, and would run it itself.</summary>
    public bool ClusterReadsFiles => Form.Flatten().Any(OwnProcessors.Includes);

    /// <summary>
    /// What a stored form does with a write that bypasses the proxy. Null if that is up to the pipelines that it calls.
    /// </summary>
    public string? Bypass =>
        Stored.Original.Flatten().Count(OwnProcessors.Includes) switch
        {
            0 => null,
            var own when own == Form.Flatten().Count(OwnProcessors.Includes) =>
                "a file that bypasses the proxy is read by the cluster",
            _ => "a file that bypasses the proxy is refused",
        };
}
