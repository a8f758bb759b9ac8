using IngestProxy.Http;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes;

/// <summary>
/// The one place that decides which items of a part are sent again. An item that may have been applied never is.
/// </summary>
internal sealed class Redo(WriteRequest request, WritePlanners planners)
{
    /// <summary>Finds the items to redo, and resets them to the state in which they arrived.</summary>
    /// <param name="part">The items that have just been sent.</param>
    /// <param name="sentBy">The planner under which the items were sent.</param>
    /// <returns>
    /// The items to redo, in their order, and a planner that looks everything up anew. Null if there are none.
    /// </returns>
    public async ValueTask<(List<WriteItem> Items, WritePlanner Planner)?> TakeAsync(
        IReadOnlyList<WriteItem> part,
        WritePlanner sentBy
    )
    {
        // 1. Find the items that were refused for a stale plan, and the merged updates that may try again.
        WritePlanner? planner = null;
        Dictionary<WriteItem, Refusal?> wanted = [];
        foreach (var item in part)
        {
            if (MayMergeAgain(item))
            {
                item.Conflicts++;
                wanted[item] = item.Refusal;
            }
            else if (item.Refusal is null && RefusalClassifier.Classify(item, request.Body) is { } refusal)
            {
                if (item.Outcome is Enriched { ReliesOnMarker: true })
                {
                    planners.Recent.ForgetPlansForHeads();
                }

                planner ??= planners.Fresh(request.Exchange);
                if (await IsStaleAsync(item, refusal, planner))
                {
                    wanted[item] = refusal;
                }
                else if (await WasHandledByChangedPipelineAsync(item, sentBy))
                {
                    wanted[item] = refusal with { Field = null };
                }
            }
            else if (await WasHandledByChangedPipelineAsync(item, sentBy))
            {
                wanted[item] = new Refusal(item.Answer!, WasEnriched: true, Field: null);
            }
        }

        if (wanted.Count == 0)
        {
            return null;
        }

        // 2. Keep the items of one id in their order.
        var (again, overtaken) = IdOrder.Arrange(part, wanted.ContainsKey, request.MayRepeatIds);
        foreach (var item in overtaken)
        {
            item.Reset();
            item.Outcome = new Undelivered(IdOrder.OvertakenError());
        }

        // 3. Reset the items, so that they start over.
        foreach (var item in again)
        {
            item.Refusal = wanted.GetValueOrDefault(item) ?? item.Refusal;
            item.Reset();
        }

        return again.Count == 0 ? null : (again, planner ?? planners.Fresh(request.Exchange));
    }

    /// <summary>
    /// Gives a refused item its refusal as the answer, if the item would go to the cluster just as it did before.
    /// </summary>
    public static void LetRefusalStandIfUnchanged(WriteItem item)
    {
        if (item is not { Refusal: { } refusal, IsPending: true })
        {
            return;
        }

        var goesAsItCameAgain = item.Outcome is null && !refusal.WasEnriched;
        var fieldIsNoAttachment =
            refusal.Field is { } field
            && item.Outcome is Enriched enriched
            && enriched.Attachments?.Fields.ContainsKey(field) != true;
        if (!goesAsItCameAgain && !fieldIsNoAttachment)
        {
            return;
        }

        item.Reset();
        item.Answer = refusal.Answer;
    }

    private static bool MayMergeAgain(WriteItem item) =>
        RefusalClassifier.IsConflictOfMerge(item)
        && item.Outcome is Enriched { Merged: { } merged }
        && item.Conflicts < merged.AllowedConflicts;

    // A pipeline that has replaced the remembered one may have no guard. It can then fail or drop a marked document in
    // its own words, before the marker gets the document refused.
    private static async ValueTask<bool> WasHandledByChangedPipelineAsync(WriteItem item, WritePlanner sentBy)
    {
        if (item is not { Outcome: Enriched { ReliesOnMarker: true }, Answer.MayComeFromPipeline: true })
        {
            return false;
        }

        try
        {
            return await sentBy.HasPipelineChangedAsync(item.Destination);
        }
        catch (Exception fault) when (Errors.Of(fault) is not null)
        {
            // Without the look-up, the item keeps the cluster's own answer.
            return false;
        }
    }

    // A mapping refuses text in place of any object. That is the user's own mistake, unless the field is an attachment.
    private static async ValueTask<bool> IsStaleAsync(WriteItem item, Refusal refusal, WritePlanner planner)
    {
        try
        {
            if (refusal.Answer.WasDiverted)
            {
                return await FailureStores.WasForStalePlanAsync(item, refusal, planner.Planner);
            }

            if (refusal.Field is not { } field)
            {
                return true;
            }

            var answeredIndex = refusal.Answer.ReadFields()?[MetadataKeys.Index]?.AsText();
            var index = answeredIndex
                ?? item.Outcome?.Metadata?[MetadataKeys.Index]?.AsText()
                ?? item.Destination.Index;
            var attachments = await planner.Context.Cluster.FindAttachmentsAsync(index);
            if (attachments?.Fields.ContainsKey(field) == true)
            {
                return true;
            }

            // The error of a single write does not name the index to which a step in the cluster may have moved the
            // document.
            return answeredIndex is null
                && await planner.Planner.PlanAsync(item.Destination) is { First.MayMoveDocuments: true };
        }
        catch (Exception fault) when (Errors.Of(fault) is not null)
        {
            // Without the look-up, the item keeps the cluster's own error.
            return false;
        }
    }
}
