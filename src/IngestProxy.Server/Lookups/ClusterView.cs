using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using IngestProxy.Cluster;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Lookups;

/// <summary>The cluster as one request sees it. Each thing is looked up once.</summary>
/// <param name="lookups">Shared by all requests.</param>
/// <param name="caller">Who sent the request.</param>
/// <param name="notBefore">No answer is older than this <see cref="System.Diagnostics.Stopwatch"/> timestamp.</param>
internal sealed class ClusterView(ClusterLookups lookups, Caller caller, long notBefore) : IPipelineCluster
{
    private readonly Once<string, Task<StoredPipeline?>> _pipelines = new(id => lookups.FindPipelineAsync(id, caller, notBefore));
    private readonly Once<InlinePipeline, SimulateBatcher> _batchers = new(steps => lookups.BatcherFor(steps, caller));
    private readonly Once<string, Task<IndexPipelines>> _indices = new(lookups.Indices(caller, notBefore).FindPipelinesAsync);
    private readonly Once<string, Task<AttachmentRecord?>> _attachments = new(lookups.Indices(caller, notBefore).FindAttachmentsAsync);

    public bool IsOpenSearch => lookups.IsOpenSearch;

    public Task<StoredPipeline?> FindPipelineAsync(string id) => _pipelines[id];

    public Task<IndexPipelines> FindIndexPipelinesAsync(string target) => _indices[target];

    public Task<AttachmentRecord?> FindAttachmentsAsync(string target) => _attachments[target];

    public Task<Value> SimulateAsync(InlinePipeline steps, MapValue document) => _batchers[steps].SimulateAsync(document);

    private sealed class Once<TKey, [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicParameterlessConstructor)] TValue>(
        Func<TKey, TValue> make)
        where TKey : notnull
    {
        private ConcurrentDictionary<TKey, Lazy<TValue>>? _made;

        // A plain write asks nothing, and should not pay for the table.
        public TValue this[TKey key] =>
            LazyInitializer.EnsureInitialized(ref _made).GetOrAdd(key, static (key, make) => new(() => make(key)), make).Value;
    }
}
