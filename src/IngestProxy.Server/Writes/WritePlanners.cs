using System.Diagnostics;
using IngestProxy.Lookups;
using IngestProxy.Pipelines;
using IngestProxy.Pipelines.Mappings;
using IngestProxy.Requests;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes;

/// <summary>Makes the planner of each attempt at a write, and holds what all of them share.</summary>
internal sealed record WritePlanners(
    IngestContextFactory Contexts,
    ClusterLookups Lookups,
    CallerCheck Callers,
    WritePermission Permission,
    RecentPlans Recent,
    PipelineOptions Options,
    ILogger<Enricher> Logger
)
{
    public WritePlanner ForFirstAttempt(WriteRequest request)
    {
        var usesRecentPlans = RedoCanMendStalePlan(request);
        return new WritePlanner(this, request.Exchange, request.Exchange.ArrivedAt, usesRecentPlans)
        {
            Substitutes = request.SimulatedPipelines,
            RunsHeadsUnderRecentPlans = usesRecentPlans && request.Items.All(item => item.Action != WriteAction.Update),
        };
    }

    /// <summary>Creates a planner that uses no look-up from before now, as a redo needs.</summary>
    public WritePlanner Fresh(Exchange exchange) =>
        new(this, exchange, Stopwatch.GetTimestamp(), usesRecentPlans: false);

    // A recent plan may be stale. That does no harm only if the cluster would refuse the items, and they can be redone.
    private bool RedoCanMendStalePlan(WriteRequest request)
    {
        if (request.IsSimulation || request.IsUpload)
        {
            return false;
        }

        var laterItemMayOvertake = request.MayRepeatIds;
        var mayMergeInBulk =
            request.IsBulk && Options.ExtractInUpdates && request.Items.Any(item => item.Action == WriteAction.Update);
        return !laterItemMayOvertake && !mayMergeInBulk && !MappingRefusal.MayHoldStoredShape(request.Body.Bytes.Span);
    }
}
