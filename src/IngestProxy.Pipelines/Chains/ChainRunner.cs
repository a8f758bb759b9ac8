using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;

namespace IngestProxy.Pipelines.Chains;

/// <summary>Runs the proxy's share of the pipelines that the documents of one request go through.</summary>
internal sealed class ChainRunner(StepCompiler compiler, IngestContext context)
{
    /// <summary>The name that has the cluster run no pipeline.</summary>
    public const string NoPipeline = "_none";

    public async Task<bool> NeedsProxyAsync(ChainStart start) =>
        start.Pipeline is not (null or NoPipeline) && await context.Cluster.FindPipelineAsync(start.Pipeline) is { HasGuard: true };

    /// <summary>For a chain that <see cref="NeedsProxyAsync"/>. It leaves the document marked, if the cluster has a tail to run.</summary>
    /// <returns>The pipeline to forward the document under.</returns>
    public async ValueTask<string> RunAsync(IngestDocument document, ChainStart start)
    {
        var pipeline = (await context.Cluster.FindPipelineAsync(start.Pipeline!))!;
        if (!await compiler.Compile(pipeline).RunHeadAsync(document, context)) return NoPipeline;
        pipeline.Split!.Marker.AddTo(document.Source);
        return pipeline.Id;
    }
}

/// <summary>What decides a document's pipelines: where it is sent, and the pipeline that its request names, if any.</summary>
internal readonly record struct ChainStart(string Index, string? Pipeline);
