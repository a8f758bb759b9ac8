using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Storage;

namespace IngestProxy.Pipelines.Plans;

/// <summary>Tells which steps only the proxy can run.</summary>
/// <param name="called">
/// The original definitions of all the pipelines that the steps call, directly or not, by id.
/// </param>
internal sealed class ExtractionSteps(IReadOnlyDictionary<string, PipelineDefinition> called)
{
    /// <summary>Looks up the pipelines that <paramref name="pipeline"/> calls.</summary>
    public static async Task<ExtractionSteps> OfAsync(PipelineDefinition pipeline, IPipelineCluster cluster)
    {
        Dictionary<string, PipelineDefinition> called = [];
        HashSet<string> asked = [];
        List<PipelineDefinition> callers = [pipeline];

        // Each round looks up one level of calls, side by side.
        while (callers.Count > 0)
        {
            var calledIds = callers.SelectMany(caller => caller.Flatten()).Select(CalledId).OfType<string>();
            var newIds = calledIds.Where(asked.Add).ToList();
            var answers = await Task.WhenAll(newIds.Select(cluster.FindPipelineAsync));
            var found = answers.OfType<StoredPipeline>().ToList();
            foreach (var stored in found)
            {
                called[stored.Id] = stored.Original;
            }

            callers = found.ConvertAll(stored => stored.Original);
        }

        return new ExtractionSteps(called);
    }

    /// <summary>The id that a <c>pipeline</c> step calls, unless it depends on the document.</summary>
    public static string? CalledId(StepDefinition step) =>
        CalledName(step) is { } name && !Template.IsTemplate(name) ? name : null;

    /// <summary>
    /// Whether the step is, holds or calls an <c>attachment</c> or <c>xml</c> step, or calls a pipeline that cannot be
    /// known beforehand.
    /// </summary>
    public bool IsExtractionStep(StepDefinition step) =>
        ReachableSteps(step).Any(inner => ExtractionProcessors.Includes(inner) || CallsByTemplate(inner));

    /// <summary>Whether the step is a <c>pipeline</c> step whose target depends on the document.</summary>
    public static bool CallsByTemplate(StepDefinition step) =>
        CalledName(step) is { } name && Template.IsTemplate(name);

    public bool AnyIn(PipelineDefinition pipeline) => pipeline.Steps.Concat(pipeline.OnFailure).Any(IsExtractionStep);

    /// <returns>Null unless the step calls, by a fixed name, a pipeline that exists.</returns>
    public PipelineDefinition? CalledBy(StepDefinition step) =>
        CalledId(step) is { } id ? called.GetValueOrDefault(id) : null;

    /// <summary>Lists the step and every step that may run as part of it, in called pipelines too.</summary>
    public IEnumerable<StepDefinition> ReachableSteps(StepDefinition step)
    {
        HashSet<string> visited = [];
        var pending = new Queue<StepDefinition>(step.Flatten());
        while (pending.TryDequeue(out var next))
        {
            yield return next;
            if (CalledId(next) is not { } id || !visited.Add(id) || !called.TryGetValue(id, out var pipeline))
            {
                continue;
            }

            foreach (var inner in pipeline.Flatten())
            {
                pending.Enqueue(inner);
            }
        }
    }

    private static string? CalledName(StepDefinition step) => step.Type == "pipeline" ? step["name"]?.AsText() : null;
}
