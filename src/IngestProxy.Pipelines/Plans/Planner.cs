using System.Collections.Concurrent;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Storage;

namespace IngestProxy.Pipelines.Plans;

/// <summary>Makes the plans of one request or command, each of them once.</summary>
internal sealed class Planner(IPipelineCluster cluster)
{
    private readonly ConcurrentDictionary<ChainStart, Task<WritePlan>> _writes = new();
    private readonly ConcurrentDictionary<StoredPipeline, Task<PipelinePlan>> _pipelines = new();

    public Task<WritePlan> PlanAsync(ChainStart start) =>
        _writes.GetOrAdd(start, static (start, planner) => planner.MakePlanAsync(start), this);

    public Task<PipelinePlan> PlanAsync(StoredPipeline pipeline) =>
        _pipelines.GetOrAdd(pipeline, PipelinePlan.OfAsync, cluster);

    /// <returns>Null if there is no such pipeline.</returns>
    public async Task<PipelinePlan?> PlanPipelineAsync(string? id)
    {
        if (id is null or ChainStart.NoPipeline) return null;
        return await cluster.FindPipelineAsync(id) is { } pipeline ? await PlanAsync(pipeline) : null;
    }

    // Each look-up is a round trip, so those that do not depend on each other run side by side.
    private async Task<WritePlan> MakePlanAsync(ChainStart start)
    {
        var settings = cluster.FindIndexPipelinesAsync(start.Index);
        var attachments = cluster.FindAttachmentsAsync(start.Index);
        var named = PlanPipelineAsync(start.Pipeline);
        await Task.WhenAll(settings, attachments, named);

        var firstId = start.Pipeline ?? settings.Result.Default;
        var first = PlanPipelineAsync(firstId);
        var final = PlanPipelineAsync(settings.Result.Final);
        await Task.WhenAll(first, final);

        return new WritePlan(
            start,
            FirstId: firstId == ChainStart.NoPipeline ? null : firstId,
            First: first.Result,
            Final: final.Result is { Pipeline.HasGuard: true } ? final.Result : null,
            Attachments: attachments.Result)
        {
            AnyFinal = final.Result,
        };
    }
}
