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
        // The first group needs no gate, and each later one gets its own.
        List<List<StepDefinition>> groups = [];
        groups.Add([]);
        foreach (var step in head)
        {
            groups[^1].Add(step);
            var mayEndPipeline = step.Flatten().Any(inner => inner.Type is "terminate" or "reroute" or "pipeline");
            if (mayEndPipeline)
            {
                groups.Add([]);
            }
        }

        return [.. groups[0], .. groups.Skip(1).Where(group => group.Count > 0).Select(GateAround)];
    }

    /// <summary>Undoes <see cref="Insert"/>: replaces each gate with the steps of the head that it holds.</summary>
    public static IEnumerable<StepDefinition> Remove(IEnumerable<StepDefinition> head) =>
        head.SelectMany(step => step is { Type: "fail", Tag: Marker.Owner } ? step.OnFailure.Skip(1) : [step]);

    // A gate has no condition, and the conditions of its steps are inside it: Elasticsearch evaluates the condition
    // even of a step that it skips, and that could fail on a document which the pipeline has finished with.
    private static StepDefinition GateAround(List<StepDefinition> steps) =>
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
