using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Storage;

namespace IngestProxy.Pipelines.Plans;

internal static class Shares
{
    public static async Task<Share> OfAsync(StoredPipeline pipeline, IPipelineCluster cluster)
    {
        // A cluster that holds it without a guard can run it, which the proxy cannot.
        if (pipeline is { HasGuard: false, AccessPattern: not null }) return Share.Nothing;

        var steps = await LocalSteps.OfAsync(pipeline.Original, cluster);
        var leftToTheCluster = pipeline is { HasGuard: true, Tail: [] } ? [] : pipeline.Tail.Concat(pipeline.Original.OnFailure);
        return leftToTheCluster.Any(steps.IsLocal) ? Share.Whole : pipeline.HasGuard ? Share.Head : Share.Nothing;
    }
}
