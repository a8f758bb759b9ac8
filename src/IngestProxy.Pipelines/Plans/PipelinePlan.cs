using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Storage;

namespace IngestProxy.Pipelines.Plans;

/// <summary>How one pipeline is shared between the proxy and the cluster.</summary>
/// <param name="Pipeline">The pipeline, as the cluster holds it.</param>
/// <param name="Part">How much of the pipeline the proxy must run.</param>
/// <param name="Steps">Knows the pipelines that the pipeline calls.</param>
internal sealed record PipelinePlan(StoredPipeline Pipeline, ProxyPart Part, ExtractionSteps Steps)
{
    /// <summary>The fields from which the pipeline's extraction steps take their input.</summary>
    public FileFields FileFields => field ??= new FileFields(Pipeline.Original, Steps);

    /// <summary>False only if no step can send a document to another index.</summary>
    public bool MayMoveDocuments =>
        Pipeline
            .Original.Steps.Concat(Pipeline.Original.OnFailure)
            .SelectMany(Steps.ReachableSteps)
            .Any(MayChangeIndex);

    /// <summary>
    /// Whether a step after the first extraction step may need a file's language. Without an extraction step, every
    /// step counts.
    /// </summary>
    public bool NeedsLanguage => LanguageUse.IsIn(Pipeline.Original, Steps);

    /// <summary>
    /// Whether the marker tells the cluster all that the head has done. The marker names only this pipeline's
    /// definition, so it says too little if the head depends on another pipeline or index, or ends elsewhere than a new
    /// PUT would have it end.
    /// </summary>
    public bool IsIdentifiedByMarker => LeavesTailToCluster && !MayMoveDocuments && !CallsPipelines && HeadIsUpToDate;

    private bool LeavesTailToCluster => Part == ProxyPart.Head && Pipeline.Fault is null && Pipeline.Tail.Count > 0;

    private bool CallsPipelines => Pipeline.Original.Flatten().Any(step => step.Type == "pipeline");

    private bool HeadIsUpToDate =>
        Pipeline.Head.Count == HeadSplitter.HeadLength(Pipeline.Original, Steps, Steps.IsExtractionStep);

    public static async Task<PipelinePlan> OfAsync(StoredPipeline pipeline, IPipelineCluster cluster)
    {
        var steps = await ExtractionSteps.OfAsync(pipeline.Original, cluster);
        return new PipelinePlan(pipeline, PartOf(pipeline, steps), steps);
    }

    private static ProxyPart PartOf(StoredPipeline pipeline, ExtractionSteps steps)
    {
        // The native steps know only the classic field_access_pattern. A cluster that holds a pipeline with another
        // pattern and no guard can run it.
        var onlyTheClusterCanRunIt = pipeline is { HasGuard: false, AccessPattern: not null };
        if (onlyTheClusterCanRunIt)
        {
            return ProxyPart.Nothing;
        }

        var isAllHead = pipeline is { HasGuard: true, Tail: [] };
        var tailHasExtractionStep =
            !isAllHead && pipeline.Tail.Concat(pipeline.Original.OnFailure).Any(steps.IsExtractionStep);
        if (tailHasExtractionStep)
        {
            return ProxyPart.Whole;
        }

        return pipeline.HasGuard ? ProxyPart.Head : ProxyPart.Nothing;
    }

    private static bool MayChangeIndex(StepDefinition step)
    {
        var isStoredScript = step.Type == "script" && step["id"] is not null;
        var namesIndex = step.WithoutCommonOptions()
            .Body.Strings()
            .Any(text => text.Contains("_index", StringComparison.Ordinal));
        return step.Type is "reroute" or "date_index_name"
            || isStoredScript
            || namesIndex
            || ExtractionSteps.CallsByTemplate(step);
    }
}
