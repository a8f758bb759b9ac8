using IngestProxy.Cluster;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Lookups;

/// <summary>
/// The cluster as a write sees it. Few indices have attachment fields, so that look-up is spared where a recent one
/// found none. If that has changed, the mapping refuses the document and the write is redone.
/// </summary>
internal sealed class WriteClusterView(
    ClusterView view,
    RecentPlans recent,
    Caller credentials,
    long notBefore,
    bool usesRecentPlans
) : IPipelineCluster
{
    private static readonly Task<AttachmentRecord?> NoAttachments = Task.FromResult<AttachmentRecord?>(null);

    /// <summary>Pipelines that a simulation puts in the place of the cluster's.</summary>
    public IReadOnlyDictionary<string, StoredPipeline>? Substitutes { get; init; }

    public bool IsOpenSearch => view.IsOpenSearch;

    public Task<StoredPipeline?> FindPipelineAsync(string id) =>
        Substitutes?.GetValueOrDefault(id) is { } substitute
            ? Task.FromResult<StoredPipeline?>(substitute)
            : view.FindPipelineAsync(id);

    public Task<IndexPipelines> FindIndexPipelinesAsync(string target) => view.FindIndexPipelinesAsync(target);

    public Task<Value> SimulateAsync(InlinePipeline steps, MapValue document) => view.SimulateAsync(steps, document);

    public Task<AttachmentRecord?> FindAttachmentsAsync(string target) =>
        usesRecentPlans && recent.LacksAttachments(credentials, target)
            ? NoAttachments
            : LookUpAttachmentsAsync(target);

    private async Task<AttachmentRecord?> LookUpAttachmentsAsync(string target)
    {
        var record = await view.FindAttachmentsAsync(target);
        recent.AddAttachments(credentials, target, hasAttachments: record is not null, notBefore);
        return record;
    }
}
