using IngestProxy.Http;
using IngestProxy.Pipelines;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes;

/// <summary>The first step of the write path: gives each item its <see cref="WriteItem.Work"/>.</summary>
internal sealed class WorkAssigner(WriteRequest request, WritePlanner planner, PipelineOptions options)
{
    // At most this many plans are looked up without first asking the cluster whether it accepts the caller at all.
    private const int PlansWithoutAdmission = 4;

    /// <exception cref="ProxyException">The cluster could not be asked.</exception>
    public async Task AssignAsync(IReadOnlyList<WriteItem> items)
    {
        var withWork = await FindDestinationsWithWorkAsync(items);

        // Pipelines run before the cluster authorizes an item, so its refusal may have hidden the real cause.
        foreach (var item in items.Where(item => item.Refusal is not null))
        {
            if (planner.FindDenial(item.Destination) is { } denial)
            {
                item.Outcome = new Undelivered(denial);
            }
        }

        if (request.IsUpload && await FindObjectionToUploadAsync(items[0]) is { } objection)
        {
            items[0].Outcome = new Undelivered(objection);
        }

        if (withWork.Count == 0)
        {
            return;
        }

        foreach (var item in items.Where(MeetsPipelines))
        {
            var hasWork =
                withWork.Contains(item.Destination)
                || (item.Action == WriteAction.Update && withWork.Contains(item.Destination.WithDefaultPipeline()));
            if (hasWork)
            {
                item.Work = await IsMergedAsync(item) ? ItemWork.Merge : ItemWork.Enrich;
            }
        }
    }

    private static bool MeetsPipelines(WriteItem item) => item is { Action: not WriteAction.Delete, Outcome: null };

    // A write that nothing would read is normally forwarded unchanged. An upload would then be stored as base64, so it
    // is refused.
    private async ValueTask<IngestException?> FindObjectionToUploadAsync(WriteItem item)
    {
        if (await planner.FindPlanAsync(item.Destination) is { } plan)
        {
            return request.FindObjection(plan);
        }

        if (planner.FindDenial(item.Destination) is { } denial)
        {
            return denial;
        }

        var cause = planner.ForbiddenLookup ?? "the cluster does not accept the caller";
        var reason = $"ingest-proxy cannot tell whether a pipeline or mapping would read this file: {cause}";
        return new IngestException("security_exception", reason) { Status = StatusCodes.Status403Forbidden };
    }

    private async Task<HashSet<Destination>> FindDestinationsWithWorkAsync(IReadOnlyList<WriteItem> items)
    {
        // The body of an update decides whether the named pipeline or the default one applies. Both are planned, and
        // the body is read only if either gives the proxy work.
        HashSet<Destination> destinations = [];
        foreach (var item in items.Where(MeetsPipelines))
        {
            destinations.Add(item.Destination);
            if (item.Action == WriteAction.Update)
            {
                destinations.Add(item.Destination.WithDefaultPipeline());
            }
        }

        if (destinations.Count > PlansWithoutAdmission && await planner.IsCallerUnknownAsync())
        {
            return [];
        }

        var givesWork = ChooseWorkTest(items);
        HashSet<Destination> withWork = [];
        await Concurrently.ForEachAsync(destinations, async destination =>
        {
            if (!await planner.HasWorkAsync(destination, givesWork))
            {
                return;
            }

            lock (withWork)
            {
                withWork.Add(destination);
            }
        });
        return withWork;
    }

    private Func<WritePlan, bool> ChooseWorkTest(IReadOnlyList<WriteItem> items)
    {
        if (request.IsUpload)
        {
            return _ => true;
        }

        // The cluster may have refused an item after a pipeline moved it, so on a redo even a pipeline without an
        // extraction step runs in the proxy.
        if (items.Any(item => item.Refusal is not null))
        {
            return plan => plan.NeedsProxy || plan.First is not null;
        }

        // Most single updates bring no file, and are then forwarded whatever their index's pipelines are.
        if (!request.IsBulk && items[0].Action == WriteAction.Update)
        {
            return plan => plan.Attachments is not null || (plan.RunsSteps && BringsFile(items[0], plan));
        }

        return plan => plan.NeedsProxy;
    }

    private bool BringsFile(WriteItem item, WritePlan plan) =>
        TestUpdate(item, update =>
            new[] { update.Doc, update.Upsert }.Any(fields => fields is not null && plan.FindsFileIn(fields))
        );

    private bool TestUpdate(WriteItem item, Func<UpdateBody, bool> test) =>
        request.Body.Peek(item.Source, body => body is not null && test(new UpdateBody(body)));

    private async ValueTask<bool> IsMergedAsync(WriteItem item)
    {
        if (item.Action != WriteAction.Update || (request.IsBulk && !options.ExtractInUpdates))
        {
            return false;
        }

        try
        {
            var plans = await UpdatePlans.FindAsync(item, planner);
            if (request.IsBulk)
            {
                return TestUpdate(item, update =>
                    plans.ForFileIn(update) is not null && UpdateMerger.CanMerge(item, update)
                );
            }

            var wasRefusedByPipeline = item.Refusal is { Field: null };
            return plans.Named is { } plan
                && (wasRefusedByPipeline || BringsFile(item, plan))
                && TestUpdate(item, update => UpdateMerger.CanMerge(item, update));
        }
        catch (IngestException)
        {
            // There is no plan. The item meets the same error when it is enriched, and fails alone.
            return false;
        }
    }
}
