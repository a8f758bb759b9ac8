using IngestProxy.Http;
using IngestProxy.Pipelines.Chains;
using IngestProxy.Pipelines.Steps;
using IngestProxy.Pipelines.Values;
using IngestProxy.Telemetry;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes;

/// <summary>Does the work that was assigned to an item, and reports what becomes of it.</summary>
internal sealed class Enricher(StepCompiler compiler, UpdateMerger merger, ILogger<Enricher> logger)
{
    /// <returns>Null if the item is forwarded as it came. A failure is returned as an outcome, not thrown.</returns>
    public async ValueTask<Outcome?> EnrichAsync(WriteItem item, WriteRequest request, WritePlanner planner)
    {
        var outcome = await DoWorkAsync(item, request, planner);
        var restsOnUncheckedPlan =
            outcome is not (null or Enriched { ReliesOnMarker: true }) && planner.UsesRememberedPlan(item.Destination);
        if (restsOnUncheckedPlan)
        {
            outcome = await ConfirmAsync(outcome!, item, request, planner);
        }

        if (outcome is not (Failed or Dropped) || item.Action == WriteAction.Update)
        {
            return outcome;
        }

        var clusterMustSeeIt =
            item.HasUnknownParameter
            || (outcome is Failed failure && await FailureStores.WouldKeepAsync(failure, item, planner));
        return clusterMustSeeIt ? Enriched.ToBeFailedByCluster(request.SerializeAsItCame(item), outcome) : outcome;
    }

    // A document that the head has failed, dropped or finished early carries no marker, so the cluster cannot notice
    // that its remembered plan was stale. The plan is looked up instead, and the work is redone if it has changed.
    private async ValueTask<Outcome?> ConfirmAsync(
        Outcome outcome,
        WriteItem item,
        WriteRequest request,
        WritePlanner planner
    )
    {
        try
        {
            if (!await planner.HasPipelineChangedAsync(item.Destination))
            {
                return outcome;
            }

            (outcome as Enriched)?.Source.Dispose();
            var fresh = planner.WithoutRecentPlans;
            return await fresh.HasWorkAsync(item.Destination, plan => plan.NeedsProxy)
                ? await DoWorkAsync(item, request, fresh)
                : null;
        }
        catch (Exception fault) when (Errors.Of(fault) is { } error)
        {
            (outcome as Enriched)?.Source.Dispose();
            return new Undelivered(error);
        }
    }

    private async ValueTask<Outcome?> DoWorkAsync(WriteItem item, WriteRequest request, WritePlanner planner)
    {
        // The cluster refuses a whole bulk for an item with invalid parameters, so it must get that item even if its
        // head would fail.
        var metadata = item.ReadMetadata();
        if (request.IsBulk && item.Action != WriteAction.Update && WriteRules.AreBrokenBy(metadata))
        {
            return null;
        }

        using var report = new DocumentReport(logger, item.Destination.Index, WriteMetadata.IdIn(metadata))
        {
            IsSilent = request.IsSimulation,
        };
        var tails = item.Refusal is null ? request.Tails : TailPolicy.LeaveNone;
        var chains = new ChainRunner(compiler, planner.Planner, planner.Context, tails);
        using var work = new DocumentWork(item, request, planner, chains, report);
        try
        {
            var outcome =
                item.Action == WriteAction.Update
                    ? await EnrichUpdateAsync(work)
                    : await EnrichDocumentAsync(work, metadata);
            if (outcome is Dropped)
            {
                report.WasDropped();
            }
            else if (outcome is not null)
            {
                report.WasSent();
            }

            return outcome;
        }
        catch (Exception fault) when (Errors.Of(fault) is { } error)
        {
            report.Failed(error);
            return new Failed(error) { Metadata = work.SettledMetadata };
        }
    }

    private static async ValueTask<Outcome?> EnrichDocumentAsync(DocumentWork work, MapValue metadata)
    {
        if (await work.Planner.FindPlanAsync(work.Item.Destination) is not { } plan)
        {
            return null;
        }

        var source = work.Measured(() => work.Request.ReadSource(work.Item, plan));
        return await work.EnrichWholeAsync(plan, source, metadata);
    }

    private async ValueTask<Outcome?> EnrichUpdateAsync(DocumentWork work)
    {
        // The cluster is left to report a malformed body. But once it has refused the update for its file, the proxy
        // reports why it cannot read the body.
        var format = work.Request.Body.Format;
        var source = work.Item.Source;
        var body = work.Measured(() => work.Item.Refusal is null ? format.TryRead(source) : format.Read(source));
        if (body is null)
        {
            return null;
        }

        var update = new UpdateBody(body);
        var plans = await UpdatePlans.FindAsync(work.Item, work.Planner);
        if (work.Item.Work == ItemWork.Merge && await merger.TryMergeAsync(work, update, plans) is { } merged)
        {
            return merged;
        }

        if (work.Request.IsBulk)
        {
            return await BulkUpdates.EnrichAsync(work, update, plans);
        }

        // The cluster runs the pipelines of a single update on the merged document, so the proxy fills only its
        // attachment fields.
        return plans.Named?.Attachments is { } attachments
            ? await work.EnrichUpdateBodyAsync(update, attachments, pipeline: null)
            : null;
    }
}
