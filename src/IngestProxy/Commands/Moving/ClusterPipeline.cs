using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Commands.Moving;

/// <summary>A pipeline as the cluster holds it.</summary>
/// <param name="Stored">The pipeline, with its original definition.</param>
/// <param name="Form">The definition exactly as the cluster holds it.</param>
/// <param name="IsNamed">Whether the user gave the pipeline's exact id, and not a pattern.</param>
internal sealed record ClusterPipeline(StoredPipeline Stored, PipelineDefinition Form, bool IsNamed)
{
    public string Id => Stored.Id;

    /// <summary>Whether Elasticsearch or Kibana installed it, and may write it again.</summary>
    public bool IsManaged => Form.Body.Find("_meta", "managed") == BoolValue.True;

    /// <summary>Whether the cluster holds a real extraction step, and would run it itself.</summary>
    public bool ClusterReadsFiles => Form.Flatten().Any(ExtractionProcessors.Includes);

    /// <summary>
    /// Says what a stored form does with a write that bypasses the proxy. Null if that is up to the pipelines that it
    /// calls.
    /// </summary>
    public string? Bypass
    {
        get
        {
            var extractionSteps = Stored.Original.Flatten().Count(ExtractionProcessors.Includes);
            if (extractionSteps == 0)
            {
                return null;
            }

            var hasFallback = extractionSteps == Form.Flatten().Count(ExtractionProcessors.Includes);
            return hasFallback
                ? "if a write bypasses the proxy, the cluster parses its file itself (fallback)"
                : "if a write bypasses the proxy and has a file, the cluster refuses it";
        }
    }
}
