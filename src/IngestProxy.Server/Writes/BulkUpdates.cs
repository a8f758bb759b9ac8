using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes;

/// <summary>
/// Enriches an update in a bulk. Pipelines see only the document that the update may insert, and cannot move that
/// document.
/// </summary>
internal static class BulkUpdates
{
    private const string UnreadFileWarning =
        "an update in this bulk brings a file in its [doc], which pipelines do not see, so it was stored unread; "
        + "send it as an index action or a single _update, or set Pipelines:ExtractInUpdates";

    /// <returns>Null if the update needs no change.</returns>
    public static async ValueTask<Outcome?> EnrichAsync(DocumentWork work, UpdateBody update, UpdatePlans plans)
    {
        var plan = plans.ForInsertOf(update);
        if (work.Measured(() => LeavesFileUnread(update, plans)))
        {
            work.Request.Exchange.Warn(UnreadFileWarning);
            work.Report.LeftFileUnread();
        }

        if (plan is null)
        {
            return null;
        }

        string? pipeline = null;
        if (update.Insert is { } insert && work.Chains.HasStepsFor(plan))
        {
            var metadata = WriteMetadata.Read(name => name == MetadataKeys.Index ? plan.Destination.Index : null);
            var document = work.NewDocument(insert, metadata);
            pipeline = await work.Chains.RunAsync(document, plan);

            var mustBypassDefault = update.IsDocAsUpsert && pipeline == Destination.NoPipeline;
            if (mustBypassDefault && document.Flow != Flow.Dropped)
            {
                await SplitAsync(update, document, work);
            }

            if (document.Flow == Flow.Dropped)
            {
                return new Dropped();
            }
        }

        var isChanged = pipeline is not null || plan.Attachments is not null;
        return isChanged ? await work.EnrichUpdateBodyAsync(update, plan.Attachments, pipeline) : null;
    }

    private static bool LeavesFileUnread(UpdateBody update, UpdatePlans plans)
    {
        var docMeetsItsPipeline =
            update is { IsDocAsUpsert: true, Doc: { } changes } && plans.Default?.FindsFileIn(changes) == true;
        return !docMeetsItsPipeline && plans.ForFileIn(update) is not null;
    }

    // With doc_as_upsert the cluster would run the default pipeline again, whatever pipeline is named. A separate
    // upsert avoids that. The cluster then merges the changes without any pipeline, so the final pipeline runs on them
    // in the proxy.
    private static async ValueTask SplitAsync(UpdateBody update, IngestDocument document, DocumentWork work)
    {
        var changes = work.NewDocument(document.Source.Copy(), document.Metadata);
        await work.Chains.FinishAsync(changes);
        update.SplitIntoDocAndUpsert(changes.Source);
        document.Flow = changes.Flow;
    }
}
