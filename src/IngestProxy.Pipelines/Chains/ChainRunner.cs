using System.Collections.Concurrent;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Steps;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Chains;

/// <summary>
/// Runs the proxy's share of a document's chain: its request's pipeline or its index's default, then its index's final pipeline.
/// A document can carry only one marker, so at most one tail is left to the cluster, and all before it runs here.
/// </summary>
/// <param name="compiler">Shared by all requests.</param>
/// <param name="context">Of one request.</param>
/// <param name="tails">What is left to the cluster.</param>
internal sealed class ChainRunner(StepCompiler compiler, IngestContext context, TailsLeft tails)
{
    /// <summary>The name that has the cluster run no pipeline but the final one.</summary>
    public const string NoPipeline = "_none";

    private readonly ConcurrentDictionary<StoredPipeline, Task<Share>> _shares = new();

    public async Task<bool> NeedsProxyAsync(ChainStart start)
    {
        // Side by side: each look-up is a round trip.
        var (settings, named) = (context.Cluster.FindIndexPipelinesAsync(start.Index), FindAsync(start.Pipeline));
        await Task.WhenAll(settings, named);
        var id = start.Pipeline ?? settings.Result.Default;
        var (first, final) = (FindAsync(id), FindFinalAsync(start.Index));
        await Task.WhenAll(first, final);

        // The cluster is left to say that a pipeline does not exist.
        if (first.Result is not { } pipeline) return final.Result is not null && id is null or NoPipeline;
        return final.Result is not null || tails == TailsLeft.None || await ShareOfAsync(pipeline) != Share.Nothing;
    }

    /// <param name="document">Is changed in place.</param>
    /// <param name="start">Of its write.</param>
    /// <param name="finished">Is called whenever a pipeline has run to its end here, before the next one starts.</param>
    /// <returns>The pipeline to forward the document under, which is marked if that or the final one has a guard.</returns>
    public async ValueTask<string> RunAsync(IngestDocument document, ChainStart start, Action? finished = null)
    {
        List<string> indices = [start.Index];
        var id = start.Pipeline ?? (await context.Cluster.FindIndexPipelinesAsync(start.Index)).Default;
        while (id is not (null or NoPipeline))
        {
            var pipeline = await FindAsync(id) ?? throw IngestException.IllegalArgument($"pipeline with id [{id}] does not exist");
            if (await RunUpToTheTailAsync(pipeline, document)) return id;
            if (document.Flow == Flow.Dropped) return NoPipeline;
            finished?.Invoke();

            // A new index brings its final pipeline, and its default too only after a reroute.
            var moved = IndexOf(document) != indices[^1];
            if (moved) Visit(indices, document, id);
            id = moved && document.Flow == Flow.Rerouted ? (await context.Cluster.FindIndexPipelinesAsync(indices[^1])).Default : null;
            document.Flow = Flow.Continue;
        }

        if (await FindFinalAsync(indices[^1]) is { } final) await RunFinalHeadAsync(final, document);
        return NoPipeline;
    }

    /// <summary>Runs what the cluster would still run on a document that is forwarded under <see cref="NoPipeline"/>.</summary>
    public async ValueTask FinishAsync(IngestDocument document)
    {
        if (await FindAsync((await context.Cluster.FindIndexPipelinesAsync(IndexOf(document))).Final) is not { } final) return;
        final.Split?.Marker.RemoveFrom(document.Source);
        await compiler.Compile(final).RunTailAsync(document, context);
    }

    private static string IndexOf(IngestDocument document) => document.Metadata[MetadataKeys.Index]?.AsText() is { Length: > 0 } index
        ? index
        : throw IngestException.IllegalArgument("a pipeline has left the document without an [_index]");

    private static void Visit(List<string> indices, IngestDocument document, string pipeline)
    {
        var seen = indices.Contains(IndexOf(document));
        indices.Add(IndexOf(document));
        if (seen)
        {
            throw IngestException.IllegalState(
                $"index cycle detected while processing pipeline [{pipeline}] for document [{document.Id}]: "
                + $"[{string.Join(", ", indices)}]");
        }
    }

    // True if the rest is left to the cluster. It is not where a final pipeline needs the proxy afterwards.
    private async ValueTask<bool> RunUpToTheTailAsync(StoredPipeline pipeline, IngestDocument document)
    {
        var compiled = compiler.Compile(pipeline);
        var share = await ShareOfAsync(pipeline);
        if (pipeline.HasGuard && !await compiled.RunHeadAsync(document, context)) return false;
        var isLeft = tails == TailsLeft.All || (tails == TailsLeft.WithSteps && (pipeline.Tail.Count > 0 || !pipeline.HasGuard));
        if (isLeft && share != Share.Whole && await FindFinalAsync(IndexOf(document)) is null)
        {
            pipeline.Split?.Marker.AddTo(document.Source);
            return true;
        }

        await compiled.RunTailAsync(document, context);
        return false;
    }

    // The cluster always runs a final pipeline's tail, so neither the handler nor a step may end the pipeline before it.
    private async ValueTask RunFinalHeadAsync(StoredPipeline final, IngestDocument document)
    {
        var (index, hasTail) = (IndexOf(document), final.Tail.Count > 0);
        var goesOn = await compiler.Compile(final).RunHeadAsync(document, context, useHandler: !hasTail);
        if (document.Flow == Flow.Dropped) return;
        if (IndexOf(document) != index)
        {
            throw IngestException.IllegalState(
                $"final pipeline [{final.Id}] can't change the target index (from [{index}] to [{IndexOf(document)}]) "
                + $"for document [{document.Id}]");
        }

        if (hasTail && !goesOn) throw new UnsupportedPipelineException($"the head of final pipeline [{final.Id}] ended it before its tail");
        document.Flow = Flow.Continue;
        final.Split!.Marker.AddTo(document.Source);
    }

    // Only one with a guard: no other can be kept from running in the cluster.
    private async Task<StoredPipeline?> FindFinalAsync(string index) =>
        await FindAsync((await context.Cluster.FindIndexPipelinesAsync(index)).Final) is { HasGuard: true } final ? final : null;

    private Task<StoredPipeline?> FindAsync(string? id) =>
        id is null or NoPipeline ? Task.FromResult<StoredPipeline?>(null) : context.Cluster.FindPipelineAsync(id);

    private Task<Share> ShareOfAsync(StoredPipeline pipeline) => _shares.GetOrAdd(pipeline, Shares.OfAsync, context.Cluster);
}
