using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Storage;

namespace IngestProxy.Pipelines.Plans;

/// <summary>How one pipeline is shared between the proxy and the cluster.</summary>
/// <param name="Pipeline">The pipeline, as the cluster holds it.</param>
/// <param name="Part">How much of it the proxy must run.</param>
/// <param name="Steps">Knows the pipelines that it calls.</param>
internal sealed record PipelinePlan(StoredPipeline Pipeline, ProxyPart Part, ExtractionSteps Steps)
{
    /// <summary>The fields from which its extraction steps take their input.</summary>
    public FileFields FileFields => field ??= new FileFields(Pipeline.Original, Steps);

    /// <summary>False only if no step can send a document to another index.</summary>
    public bool MayMoveDocuments =>
        Pipeline.Original.Steps.Concat(Pipeline.Original.OnFailure).SelectMany(Steps.Reach).Any(MayChangeIndex);

    /// <summary>
    /// Whether a step after its first local one may need a file's language. With no extraction step, whether any may.
    /// </summary>
    public bool NeedsLanguage => LanguageUse.IsIn(Pipeline.Original, Steps);

    /// <summary>
    /// Whether the marker tells the cluster all that the head has done. The marker names only this pipeline's
    /// definition, so it does not if the head depends on another pipeline or index, or ends elsewhere than a new PUT
    /// would have it end.
    /// </summary>
    public bool IsIdentifiedByMarker =>
        this is { Part: ProxyPart.Head, Pipeline: { Fault: null, Tail.Count: > 0 }, MayMoveDocuments: false }
        && !Pipeline.Original.Flatten().Any(step => step.Type == "pipeline")
        && Pipeline.Head.Count == HeadSplitter.HeadLength(Pipeline.Original, Steps, Steps.IsExtractionStep);

    public static async Task<PipelinePlan> OfAsync(StoredPipeline pipeline, IPipelineCluster cluster)
    {
        var steps = await ExtractionSteps.OfAsync(pipeline.Original, cluster);
        return new PipelinePlan(pipeline, PartOf(pipeline, steps), steps);
    }

    private static ProxyPart PartOf(StoredPipeline pipeline, ExtractionSteps steps)
    {
        // The native steps know only the classic access pattern. A cluster that holds such a pipeline without a guard
        // can run it.
        var onlyTheClusterCanRunIt = pipeline is { HasGuard: false, AccessPattern: not null };
        if (onlyTheClusterCanRunIt)
        {
            return ProxyPart.Nothing;
        }

        var isAllHead = pipeline is { HasGuard: true, Tail: [] };
        var clusterWouldMeetLocalStep =
            !isAllHead && pipeline.Tail.Concat(pipeline.Original.OnFailure).Any(steps.IsExtractionStep);
        if (clusterWouldMeetLocalStep)
        {
            return ProxyPart.Whole;
        }

        return pipeline.HasGuard ? ProxyPart.Head : ProxyPart.Nothing;
    }

    private static bool MayChangeIndex(StepDefinition step)
    {
        var isStoredScript = step.Type == "script" && step["id"] is not null;
        var namesIndex = step.Bare().Body.Strings().Any(text => text.Contains("_index", StringComparison.Ordinal));
        return step.Type is "reroute" or "date_index_name"
            || isStoredScript
            || namesIndex
            || ExtractionSteps.CallsByTemplate(step);
    }
}
