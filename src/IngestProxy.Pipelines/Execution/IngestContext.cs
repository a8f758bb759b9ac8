using IngestProxy.Extraction;

namespace IngestProxy.Pipelines.Execution;

/// <summary>What the steps of one request may reach beyond their document.</summary>
internal sealed record IngestContext(IDocumentExtractor Extractor, IPipelineCluster Cluster, CancellationToken Cancellation);
