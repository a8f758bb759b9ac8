using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Plans;

/// <summary>Decides what to offer a cluster in place of a definition.</summary>
internal static class StoredFormPlanner
{
    /// <returns>
    /// The stored forms to try, in order, until the cluster accepts one. None if the definition should go to the
    /// cluster as it is: it has no extraction step, is a stored form already, or is so malformed that the cluster
    /// should say so.
    /// </returns>
    public static async Task<IReadOnlyList<PipelineDefinition>> PlanAsync(
        PipelineDefinition original,
        IPipelineCluster cluster,
        bool fallback
    )
    {
        if (!original.IsWellFormed || StoredForm.Open("", original).HasGuard)
        {
            return [];
        }

        var steps = await ExtractionSteps.OfAsync(original, cluster);
        if (!steps.AnyIn(original))
        {
            return [];
        }

        DefinitionLimits.Check(original);

        List<PipelineDefinition> forms = [];
        var styles = Enum.GetValues<StandInStyle>().Where(style => fallback || style != StandInStyle.Fallback);
        foreach (var style in styles)
        {
            var headLength = HeadSplitter.HeadLength(original, steps, step =>
                steps.IsExtractionStep(step) || (style == StandInStyle.Portable && StandIns.NeedsElasticsearch(step))
            );
            var mayEndEarly = original.Steps.Take(headLength - 1).Any(step => MayEndPipeline(step, steps, cluster));
            var format = mayEndEarly ? StoredFormat.Gated : StoredFormat.Plain;
            var form = StoredForm.Wrap(original, headLength, style, format);
            if (!forms.Exists(earlier => earlier.Body.SameAs(form.Body)))
            {
                forms.Add(form);
            }
        }

        return forms;
    }

    /// <summary>
    /// Returns a source that a stored form refuses at its first step. Simulating that source makes the cluster check
    /// the form without running any of its steps.
    /// </summary>
    public static MapValue RefusedSource() => new() { [Marker.ForbiddenField] = Marker.Owner };

    // A terminate ends only its own pipeline, but a reroute also ends those that called it. OpenSearch has neither.
    private static bool MayEndPipeline(StepDefinition step, ExtractionSteps steps, IPipelineCluster cluster)
    {
        return step.MayEndPipeline || steps.ReachableSteps(step).Any(MayReroute);

        bool MayReroute(StepDefinition inner)
        {
            var callsUnknownPipeline = inner.Type == "pipeline" && steps.CalledBy(inner) is null;
            return inner.Type == "reroute" || (callsUnknownPipeline && !cluster.IsOpenSearch);
        }
    }
}
