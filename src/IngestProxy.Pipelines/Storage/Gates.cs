using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Storage;

/// <summary>
/// What format 2 adds. A stored head is an <c>on_failure</c> list, in which Elasticsearch goes on after
/// <c>terminate</c> and <c>reroute</c> and skips only the steps that have a handler. A gate is such a step: it always
/// fails, and its handler holds the next steps of the head. Every word here is part of format 2.
/// </summary>
internal static class Gates
{
    /// <summary>Hides the failure of the guard, or of a gate, from the steps in its handler.</summary>
    public static StepDefinition ForgetFailure =>
        new(
            "remove",
            new MapValue
            {
                ["field"] = new ListValue(FailureKeys.All.Select(key => (Value)$"_ingest.{key}")),
                ["ignore_missing"] = true,
            }
        );

    /// <summary>Starts a new gate after each step that may end the pipeline.</summary>
    public static IEnumerable<StepDefinition> Insert(IEnumerable<StepDefinition> head)
    {
        List<List<StepDefinition>> stretches =
        [
            [],
        ];
        foreach (var step in head)
        {
            stretches[^1].Add(step);
            var mayEndPipeline = step.Flatten().Any(inner => inner.Type is "terminate" or "reroute" or "pipeline");
            if (mayEndPipeline)
            {
                stretches.Add([]);
            }
        }

        return [.. stretches[0], .. stretches.Skip(1).Where(stretch => stretch.Count > 0).Select(Around)];
    }

    /// <summary>The opposite of <see cref="Insert"/>.</summary>
    public static IEnumerable<StepDefinition> Remove(IEnumerable<StepDefinition> head) =>
        head.SelectMany(step => step is { Type: "fail", Tag: Marker.Owner } ? step.OnFailure.Skip(1) : [step]);

    // A gate has no condition, and those of its steps are inside it: Elasticsearch evaluates the condition even of a
    // step that it skips, and that could fail on a document which the pipeline has finished with.
    private static StepDefinition Around(List<StepDefinition> steps) =>
        new(
            "fail",
            new MapValue
            {
                ["tag"] = Marker.Owner,
                ["message"] = Marker.Owner,
                [StepDefinition.OnFailureKey] = StepDefinition.ToList([ForgetFailure, .. steps]),
            }
        );
}
