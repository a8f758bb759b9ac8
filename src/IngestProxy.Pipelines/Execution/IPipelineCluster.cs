using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Execution;

/// <summary>
/// The cluster as one request sees it: no answer is older than the request, and none changes while it lasts.
/// </summary>
internal interface IPipelineCluster
{
    /// <summary>
    /// Whether the cluster is OpenSearch. The two engines word a few things differently, and a client must see the
    /// wording of its own engine.
    /// </summary>
    bool IsOpenSearch { get; }

    /// <returns>Null if there is no such pipeline.</returns>
    Task<StoredPipeline?> FindPipelineAsync(string id);

    /// <param name="target">An index, an alias, a data stream or a date-math name. It need not exist yet.</param>
    Task<IndexPipelines> FindIndexPipelinesAsync(string target);

    /// <returns>Null if what a write to <paramref name="target"/> goes to has no attachment field.</returns>
    Task<AttachmentRecord?> FindAttachmentsAsync(string target);

    /// <summary>Has the cluster run steps on one document. Calls with the same steps may be sent as one.</summary>
    /// <param name="steps">The inline pipeline.</param>
    /// <param name="document">An entry of <c>docs</c>.</param>
    /// <returns>The document's entry in the answer of <c>_simulate</c>.</returns>
    Task<Value> SimulateAsync(InlinePipeline steps, MapValue document);
}

/// <summary>An index's <c>default_pipeline</c> and <c>final_pipeline</c>; null where it has none.</summary>
internal readonly record struct IndexPipelines(string? Default, string? Final);

/// <summary>A pipeline that is sent in the body of a <c>_simulate</c> call.</summary>
/// <param name="Json">The pipeline's definition.</param>
/// <param name="AsCaller">
/// Whether a step depends on who runs it, so that only the caller's own credentials will do.
/// </param>
internal readonly record struct InlinePipeline(string Json, bool AsCaller);
