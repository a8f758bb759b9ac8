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
    // So many plans are looked up before the cluster is asked whether it accepts the caller at all.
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

    // Any other write would go on unchanged, for the cluster to judge. An upload would then be stored as base64.
    private async ValueTask<IngestException?> FindObjectionToUploadAsync(WriteItem item)
    {
        if (await planner.FindPlanAsync(item.Destination) is { } plan)
        {
            return request.FindObjection(plan);
        }

        var cause = planner.ForbiddenLookup ?? "the cluster does not accept the caller";
        return planner.FindDenial(item.Destination)
            ?? new IngestException(
                "security_exception",
                $"it is not known whether anything would read this file: {cause}"
            )
            {
                Status = StatusCodes.Status403Forbidden,
            };
    }

    private async Task<HashSet<Destination>> FindDestinationsWithWorkAsync(IReadOnlyList<WriteItem> items)
    {
        // The body of an update decides whether the named pipeline or the default one is its own. It is read only if
        // either gives the proxy work.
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

        var givesWork = ChooseTestOfPlans(items);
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

    private Func<WritePlan, bool> ChooseTestOfPlans(IReadOnlyList<WriteItem> items)
    {
        if (request.IsUpload)
        {
            return _ => true;
        }

        // The cluster may have refused the item after a pipeline moved it, so even one without an extraction step runs
        // here.
        if (items.Any(item => item.Refusal is not null))
        {
            return plan => plan.NeedsProxy || plan.First is not null;
        }

        // Most single updates bring no file, and then go on whatever their index's pipelines are.
        if (!request.IsBulk && items[0].Action == WriteAction.Update)
        {
            return plan => plan.Attachments is not null || (plan.RunsSteps && BringsFile(items[0], plan));
        }

        return plan => plan.NeedsProxy;
    }

    private bool BringsFile(WriteItem item, WritePlan plan) =>
        UpdateHolds(item, update =>
            new[] { update.Doc, update.Upsert }.Any(fields => fields is not null && plan.FindsFileIn(fields))
        );

    private bool UpdateHolds(WriteItem item, Func<UpdateBody, bool> test) =>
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
                return UpdateHolds(item, update =>
                    plans.ForFileIn(update) is not null && UpdateMerger.CanMerge(item, update)
                );
            }

            var wasRefusedByPipeline = item.Refusal is { Field: null };
            return plans.Named is { } plan
                && (wasRefusedByPipeline || BringsFile(item, plan))
                && UpdateHolds(item, update => UpdateMerger.CanMerge(item, update));
        }
        catch (IngestException)
        {
            // There is no plan. The item meets the same error when it is enriched, and fails alone.
            return false;
        }
    }
}
