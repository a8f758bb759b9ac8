using System.Collections.Concurrent;
using IngestProxy.Pipelines;
using IngestProxy.Pipelines.Storage;

namespace IngestProxy.Cluster;

/// <summary>The cluster as one request sees it. Each thing is looked up once.</summary>
/// <param name="lookups">Shared by all requests.</param>
/// <param name="caller">Who sent the request.</param>
/// <param name="notBefore">No answer is older than this <see cref="System.Diagnostics.Stopwatch"/> timestamp.</param>
internal sealed class ClusterView(ClusterLookups lookups, Caller caller, long notBefore) : IPipelineCluster
{
    private readonly ConcurrentDictionary<string, Task<StoredPipeline?>> _pipelines = new();

    public Task<StoredPipeline?> FindPipelineAsync(string id) => _pipelines.GetOrAdd(id, id => lookups.FindPipelineAsync(id, caller, notBefore));
}
