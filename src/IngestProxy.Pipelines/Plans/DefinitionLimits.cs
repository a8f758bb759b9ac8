using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Plans;

/// <summary>
/// Limits on a definition that has an extraction step. The work of splitting it into head and tail grows faster than
/// its size, and is done in the proxy's own process.
/// </summary>
internal static class DefinitionLimits
{
    /// <summary>
    /// The most steps, at all depths together. The largest pipelines of Elastic's own integrations have about a
    /// thousand.
    /// </summary>
    public const int MaxSteps = 5000;

    /// <summary>How deep steps may be nested in <c>foreach</c> and <c>on_failure</c>.</summary>
    public const int MaxNesting = 50;

    /// <exception cref="IngestException">The definition exceeds a limit.</exception>
    public static void Check(PipelineDefinition pipeline)
    {
        var count = 0;
        List<StepDefinition> level = [.. pipeline.Steps, .. pipeline.OnFailure];
        for (var depth = 1; level.Count > 0; depth++)
        {
            count += level.Count;
            if (count > MaxSteps)
            {
                throw LimitExceeded($"has more than {MaxSteps} steps");
            }

            if (depth > MaxNesting)
            {
                throw LimitExceeded($"nests steps more than {MaxNesting} deep");
            }

            level = [.. level.SelectMany(step => step.LoopSteps.Concat(step.OnFailure))];
        }
    }

    private static IngestException LimitExceeded(string fault) =>
        IngestException.Parse(
            $"the pipeline {fault}, which is ingest-proxy's limit for one with an [attachment] or [xml] step"
        );
}
