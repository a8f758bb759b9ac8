using IngestProxy.Pipelines.Storage;

namespace IngestProxy.Pipelines;

/// <summary>The cluster as one request sees it: no answer is older than the request, and none changes while it lasts.</summary>
internal interface IPipelineCluster
{
    /// <returns>Null if there is no such pipeline.</returns>
    Task<StoredPipeline?> FindPipelineAsync(string id);
}
