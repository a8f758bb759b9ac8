using System.Collections.Concurrent;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Storage;

namespace IngestProxy.Pipelines.Plans;

/// <summary>Makes the plans of one request or command, each of them once.</summary>
internal sealed class Planner(IPipelineCluster cluster)
{
    private readonly ConcurrentDictionary<Destination, Task<WritePlan>> _writes = new();
    private readonly ConcurrentDictionary<StoredPipeline, Task<PipelinePlan>> _pipelines = new();

    public Task<WritePlan> PlanAsync(Destination destination) =>
        _writes.GetOrAdd(destination, static (destination, planner) => planner.MakePlanAsync(destination), this);

    public Task<PipelinePlan> PlanAsync(StoredPipeline pipeline) =>
        _pipelines.GetOrAdd(pipeline, PipelinePlan.OfAsync, cluster);

    /// <returns>Null if there is no such pipeline.</returns>
    public async Task<PipelinePlan?> PlanPipelineAsync(string? id)
    {
        if (id is null or Destination.NoPipeline)
        {
            return null;
        }

        return await cluster.FindPipelineAsync(id) is { } pipeline ? await PlanAsync(pipeline) : null;
    }

    // Each look-up is a round trip, so those that do not depend on each other run side by side.
    private async Task<WritePlan> MakePlanAsync(Destination destination)
    {
        var settings = cluster.FindIndexPipelinesAsync(destination.Index);
        var attachments = cluster.FindAttachmentsAsync(destination.Index);
        var named = PlanPipelineAsync(destination.Pipeline);
        await Task.WhenAll(settings, attachments, named);

        var firstId = destination.Pipeline ?? settings.Result.Default;
        var first = PlanPipelineAsync(firstId);
        var final = PlanPipelineAsync(settings.Result.Final);
        await Task.WhenAll(first, final);

        return new WritePlan(
            destination,
            FirstId: firstId == Destination.NoPipeline ? null : firstId,
            First: first.Result,
            Final: final.Result is { Pipeline.HasGuard: true } ? final.Result : null,
            Attachments: attachments.Result
        )
        {
            AnyFinal = final.Result,
        };
    }
}
