using IngestProxy.Extraction;
using IngestProxy.Pipelines.Rules;

namespace IngestProxy.Pipelines.Execution;

/// <summary>What the steps of one request may reach beyond their document.</summary>
internal sealed record IngestContext(IDocumentExtractor Extractor, IPipelineCluster Cluster, CancellationToken Cancellation)
{
    public RuleSet Rules { get; init; } = RuleSet.None;
}
