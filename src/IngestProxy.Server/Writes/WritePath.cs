using System.Diagnostics;
using IngestProxy.Capacity;
using IngestProxy.Http;
using IngestProxy.Pipelines.Values;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes;

/// <summary>The one way that every write takes. A single document or update is a batch of one.</summary>
/// <remarks>
/// <list type="number">
/// <item>Plan: find out, for each index and pipeline, whether the proxy has anything to do.</item>
/// <item>Run the heads of the next items, as many as make a part.</item>
/// <item>Forward that part.</item>
/// <item>Redo those of its items that the cluster refused for a stale plan, from step 1.</item>
/// <item>Go on with step 2 until no item is left, and answer.</item>
/// </list>
/// </remarks>
internal sealed class WritePath(WritePlanners planners, Enricher enricher, MemoryBudget memory)
{
    public async Task HandleAsync(WriteRequest request)
    {
        var run = new WriteOperation(request, planners, enricher, memory.Sources);
        IngestException? fault = null;
        try
        {
            await run.WriteAsync(request.Items, planners.ForFirstAttempt(request), isRedo: false);
        }
        catch (Exception interruption) when (request.Exchange.MayHaveWritten && Errors.Of(interruption) is { } error)
        {
            // Some items are written, so the fault is told item by item. No later item is sent: it would overtake
            // those that the client sends again.
            fault = error;
        }

        await request.AnswerAsync(run.HeadTime, fault);
    }

    /// <summary>The state of one request on its way along the write path.</summary>
    private sealed class WriteOperation(
        WriteRequest request,
        WritePlanners planners,
        Enricher enricher,
        MemoryBudgetPart memory
    )
    {
        private readonly Redo _redo = new(request, planners);

        public TimeSpan HeadTime { get; private set; }

        public async Task WriteAsync(IReadOnlyList<WriteItem> items, WritePlanner planner, bool isRedo)
        {
            await new WorkAssigner(request, planner, planners.Options).AssignAsync(items);
            var parts = new PartBuilder(items, request, memory, item => enricher.EnrichAsync(item, request, planner));
            while (parts.HasMore && !request.IsAnsweredByCluster)
            {
                var began = Stopwatch.GetTimestamp();
                var part = await parts.EnrichNextAsync();
                HeadTime += Stopwatch.GetElapsedTime(began);

                await ForwardAsync(part);
                if (request.IsAnsweredByCluster)
                {
                    return;
                }

                if (await _redo.TakeAsync(part, planner) is { } redo)
                {
                    await WriteAsync(redo.Items, redo.Planner, isRedo: true);
                }

                if (!isRedo && !request.IsAnsweredByCluster)
                {
                    request.Settle(part);
                }
            }
        }

        private async Task ForwardAsync(IReadOnlyList<WriteItem> part)
        {
            foreach (var item in part)
            {
                Redo.LetRefusalStandIfUnchanged(item);
            }

            var pending = part.Where(item => item.IsPending).ToList();
            if (pending.Count > 0)
            {
                await request.SendAsync(pending);
            }

            foreach (var item in pending)
            {
                item.RestoreProxyOutcome();
            }

            foreach (var item in part)
            {
                item.ReleaseSource();
            }
        }
    }
}
