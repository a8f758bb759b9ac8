using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;
using IngestProxy.Settings;

namespace IngestProxy.Lookups;

/// <summary>The cluster as one request sees it. Each thing is looked up once.</summary>
/// <param name="lookups">Shared by all requests.</param>
/// <param name="caller">Who sent the request.</param>
/// <param name="notBefore">No answer is older than this <see cref="System.Diagnostics.Stopwatch"/> timestamp.</param>
internal sealed class ClusterView(ClusterLookups lookups, Caller caller, long notBefore) : IPipelineCluster
{
    private readonly Once<string, Task<StoredPipeline?>> _pipelines = new(
        id => lookups.FindPipelineAsync(id, caller, notBefore),
        lookups.MostLookupsOfAKind
    );

    private readonly Once<string, Task<IndexPipelines>> _indices = new(
        lookups.Indices(caller, notBefore).FindPipelinesAsync,
        lookups.MostLookupsOfAKind
    );

    private readonly Once<string, Task<AttachmentRecord?>> _attachments = new(
        lookups.Indices(caller, notBefore).FindAttachmentsAsync,
        lookups.MostLookupsOfAKind
    );

    private readonly Once<string, Task<bool>> _failureStores = new(
        lookups.Indices(caller, notBefore).HasFailureStoreAsync,
        lookups.MostLookupsOfAKind
    );

    private readonly Once<InlinePipeline, SimulateBatcher> _batchers = new(
        steps => lookups.BatcherFor(steps, caller),
        mostKeys: long.MaxValue
    );

    public bool IsOpenSearch => lookups.Engine.IsOpenSearch;

    public Task<StoredPipeline?> FindPipelineAsync(string id) => _pipelines[id];

    public Task<IndexPipelines> FindIndexPipelinesAsync(string target) => _indices[target];

    public Task<AttachmentRecord?> FindAttachmentsAsync(string target) => _attachments[target];

    public Task<bool> HasFailureStoreAsync(string target) => _failureStores[target];

    public Task<Value> SimulateAsync(InlinePipeline steps, MapValue document) =>
        _batchers[steps].SimulateAsync(document);

    private sealed class Once<
        TKey,
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicParameterlessConstructor)] TValue
    >(Func<TKey, TValue> make, long mostKeys)
        where TKey : notnull
    {
        private ConcurrentDictionary<TKey, Lazy<TValue>>? _made;
        private long _keys;

        // A plain write asks nothing, and should not pay for the table.
        public TValue this[TKey key] =>
            LazyInitializer
                .EnsureInitialized(ref _made)
                .GetOrAdd(key, static (key, once) => once.Start(key), this)
                .Value;

        private Lazy<TValue> Start(TKey key) =>
            Volatile.Read(ref _keys) < mostKeys
                ? new(() =>
                {
                    Interlocked.Increment(ref _keys);
                    return make(key);
                })
                : throw ProxyException.TooLarge(
                    RequestOptions.PastLimit(
                        $"this request's steps lead to more than {mostKeys} indices or pipelines",
                        nameof(RequestOptions.MaxIndices)
                    )
                );
    }
}
