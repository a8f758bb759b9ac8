using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Steps;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Chains;

/// <summary>
/// Runs the proxy's part of a document's chain: its first pipeline, then its index's final pipeline. A document can
/// carry only one marker, so at most one tail is left to the cluster, and everything before that tail runs here.
/// </summary>
/// <param name="compiler">Compiles the pipelines. All requests share one compiler.</param>
/// <param name="planner">Gives the plan of an index to which a step moves the document.</param>
/// <param name="context">The context of the request that the documents belong to.</param>
/// <param name="tails">Which tails are left to the cluster.</param>
internal sealed class ChainRunner(StepCompiler compiler, Planner planner, IngestContext context, TailPolicy tails)
{
    /// <summary>Whether <see cref="RunAsync"/> has any step to run under this plan.</summary>
    public bool HasStepsFor(WritePlan plan) =>
        plan.RunsSteps || (tails == TailPolicy.LeaveNone && plan.First is not null);

    /// <summary>Runs the steps that the plan gives to the proxy.</summary>
    /// <param name="document">The document, which is changed in place.</param>
    /// <param name="plan">The plan for the document's index and pipeline.</param>
    /// <param name="finished">
    /// Called whenever a pipeline has run to its end in the proxy, before the next one starts.
    /// </param>
    /// <returns>
    /// The pipeline to forward the document under. If that pipeline or the final one has a guard, the document now
    /// carries its marker.
    /// </returns>
    public async ValueTask<string> RunAsync(IngestDocument document, WritePlan plan, Action? finished = null)
    {
        document.NeedsLanguage = plan.NeedsLanguage;
        List<string> visitedIndices = [plan.Destination.Index];
        while (plan.FirstId is { } id)
        {
            var first = plan.First ?? throw IngestException.IllegalArgument($"pipeline with id [{id}] does not exist");
            var isLeftToCluster = await RunUpToTheTailAsync(first, plan, document);
            if (isLeftToCluster)
            {
                return id;
            }

            if (document.Flow == Flow.Dropped)
            {
                return Destination.NoPipeline;
            }

            finished?.Invoke();

            var hasMoved = IndexOf(document) != visitedIndices[^1];
            var wasRerouted = document.Flow == Flow.Rerouted;
            document.Flow = Flow.Continue;
            if (!hasMoved)
            {
                break;
            }

            // The new index's final pipeline applies. Its default pipeline applies only after a reroute.
            RecordVisit(visitedIndices, document, id);
            plan = await planner.PlanAsync(
                new Destination(visitedIndices[^1], wasRerouted ? null : Destination.NoPipeline)
            );
        }

        if (plan.Final is { } final)
        {
            await RunFinalHeadAsync(final.Pipeline, document);
        }

        return Destination.NoPipeline;
    }

    /// <summary>Runs what the cluster would still run on a document that is forwarded without a pipeline.</summary>
    public async ValueTask FinishAsync(IngestDocument document)
    {
        var settings = await context.Cluster.FindIndexPipelinesAsync(IndexOf(document));
        var finalPlan = await planner.PlanPipelineAsync(settings.Final);
        if (finalPlan is null)
        {
            return;
        }

        var final = finalPlan.Pipeline;
        final.Split?.Marker.RemoveFrom(document.Source);
        await compiler.Compile(final).RunTailAsync(document, context);
    }

    private static string IndexOf(IngestDocument document) =>
        document.Metadata[MetadataKeys.Index]?.AsText() is { Length: > 0 } index
            ? index
            : throw IngestException.IllegalArgument("a pipeline has left the document without an [_index]");

    private static void RecordVisit(List<string> visitedIndices, IngestDocument document, string pipeline)
    {
        var seen = visitedIndices.Contains(IndexOf(document));
        visitedIndices.Add(IndexOf(document));
        if (seen)
        {
            throw IngestException.IllegalState(
                $"index cycle detected while processing pipeline [{pipeline}] for document [{document.Id}]: "
                    + $"[{string.Join(", ", visitedIndices)}]"
            );
        }
    }

    // Returns true if the rest of the pipeline is left to the cluster.
    private async ValueTask<bool> RunUpToTheTailAsync(PipelinePlan first, WritePlan plan, IngestDocument document)
    {
        var pipeline = first.Pipeline;
        var compiled = compiler.Compile(first.Pipeline);
        var hasEndedInHead = pipeline.HasGuard && !await compiled.RunHeadAsync(document, context);
        if (hasEndedInHead)
        {
            return false;
        }

        var hasStepsLeft = pipeline.Tail.Count > 0 || !pipeline.HasGuard;
        var policyLeavesTail =
            tails == TailPolicy.LeaveAll || (tails == TailPolicy.LeaveThoseWithSteps && hasStepsLeft);
        if (policyLeavesTail && (await WithFinalPipelineOfAsync(IndexOf(document), plan)).CanLeaveFirstTail)
        {
            pipeline.Split?.Marker.AddTo(document.Source);
            return true;
        }

        await compiled.RunTailAsync(document, context);
        return false;
    }

    // The head may have moved the document to an index with another final pipeline.
    private async ValueTask<WritePlan> WithFinalPipelineOfAsync(string index, WritePlan plan)
    {
        if (index == plan.Destination.Index)
        {
            return plan;
        }

        var planOfNewIndex = await planner.PlanAsync(new Destination(index, Destination.NoPipeline));
        return plan with { Final = planOfNewIndex.Final };
    }

    // The cluster always runs a final pipeline's tail, so neither the handler nor a step may end the pipeline early.
    private async ValueTask RunFinalHeadAsync(StoredPipeline final, IngestDocument document)
    {
        var index = IndexOf(document);
        var hasTail = final.Tail.Count > 0;
        var continuesToTail = await compiler.Compile(final).RunHeadAsync(document, context, useHandler: !hasTail);
        if (document.Flow == Flow.Dropped)
        {
            return;
        }

        if (IndexOf(document) != index)
        {
            throw IngestException.IllegalState(
                $"final pipeline [{final.Id}] can't change the target index (from [{index}] to [{IndexOf(document)}]) "
                    + $"for document [{document.Id}]"
            );
        }

        if (hasTail && !continuesToTail)
        {
            throw new UnsupportedPipelineException($"the head of final pipeline [{final.Id}] ended it before its tail");
        }

        document.Flow = Flow.Continue;
        final.Split!.Marker.AddTo(document.Source);
    }
}
