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
/// <param name="lookups">Makes the look-ups, and is shared by all requests.</param>
/// <param name="caller">Who sent the request.</param>
/// <param name="notBefore">No answer is older than this <see cref="System.Diagnostics.Stopwatch"/> timestamp.</param>
internal sealed class ClusterView(ClusterLookups lookups, Caller caller, long notBefore) : IPipelineCluster
{
    private readonly LazyMap<string, Task<StoredPipeline?>> _pipelines = new(
        id => lookups.FindPipelineAsync(id, caller, notBefore),
        lookups.MostLookupsOfAKind
    );

    private readonly LazyMap<string, Task<IndexPipelines>> _indices = new(
        lookups.Indices(caller, notBefore).FindPipelinesAsync,
        lookups.MostLookupsOfAKind
    );

    private readonly LazyMap<string, Task<AttachmentRecord?>> _attachments = new(
        lookups.Indices(caller, notBefore).FindAttachmentsAsync,
        lookups.MostLookupsOfAKind
    );

    private readonly LazyMap<string, Task<bool>> _failureStores = new(
        lookups.Indices(caller, notBefore).HasFailureStoreAsync,
        lookups.MostLookupsOfAKind
    );

    private readonly LazyMap<InlinePipeline, SimulateBatcher> _batchers = new(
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

    /// <summary>
    /// Computes the value of each key once, when it is first asked for, for at most <c>mostKeys</c> keys.
    /// </summary>
    private sealed class LazyMap<
        TKey,
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicParameterlessConstructor)] TValue
    >(Func<TKey, TValue> compute, long mostKeys)
        where TKey : notnull
    {
        private ConcurrentDictionary<TKey, Lazy<TValue>>? _values;
        private long _keyCount;

        public TValue this[TKey key]
        {
            get
            {
                // A plain write looks nothing up, and should not pay for the dictionary.
                var values = LazyInitializer.EnsureInitialized(ref _values);
                return values.GetOrAdd(key, static (key, map) => map.CreateEntry(key), this).Value;
            }
        }

        private Lazy<TValue> CreateEntry(TKey key)
        {
            if (Volatile.Read(ref _keyCount) >= mostKeys)
            {
                var problem = $"this request's steps lead to more than {mostKeys} indices or pipelines";
                throw ProxyException.TooLarge(RequestOptions.PastLimit(problem, nameof(RequestOptions.MaxIndices)));
            }

            return new Lazy<TValue>(() =>
            {
                Interlocked.Increment(ref _keyCount);
                return compute(key);
            });
        }
    }
}
