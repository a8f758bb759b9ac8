using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Definitions;

/// <summary>A pipeline as it was written.</summary>
internal sealed class PipelineDefinition(MapValue body)
{
    public const string ProcessorsKey = "processors";

    /// <summary>
    /// The whole definition, including <c>description</c>, <c>version</c>, <c>_meta</c> and the like.
    /// </summary>
    public MapValue Body { get; } = body;

    public IReadOnlyList<StepDefinition> Steps { get; } = StepDefinition.ReadList(body[ProcessorsKey]);

    public IReadOnlyList<StepDefinition> OnFailure { get; } =
        StepDefinition.ReadList(body[StepDefinition.OnFailureKey]);

    /// <summary>
    /// Whether <c>processors</c> and <c>on_failure</c> have a shape that a cluster could accept. If not, the cluster is
    /// left to say what is wrong.
    /// </summary>
    public bool IsWellFormed => StepDefinition.IsList(Body[ProcessorsKey]) && IsHandlerWellFormed;

    private bool IsHandlerWellFormed =>
        Body[StepDefinition.OnFailureKey] switch
        {
            null or NullValue => true,
            var handler => StepDefinition.IsList(handler) && OnFailure.Count > 0,
        };

    /// <summary>Every step, at any depth.</summary>
    public IEnumerable<StepDefinition> Flatten() => Steps.Concat(OnFailure).SelectMany(step => step.Flatten());

    /// <summary>A copy with other steps, and all other keys as they are.</summary>
    public PipelineDefinition With(Value? processors, Value? onFailure)
    {
        var copy = Body.Copy();
        copy[ProcessorsKey] = processors;
        copy[StepDefinition.OnFailureKey] = onFailure;
        return new PipelineDefinition(copy);
    }
}
