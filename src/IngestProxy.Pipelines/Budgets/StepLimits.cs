namespace IngestProxy.Pipelines.Budgets;

/// <summary>What steps may use in the proxy's own process. One instance serves all requests.</summary>
/// <param name="Options">The limits for one document.</param>
/// <param name="Memory">The memory that the steps of all documents share.</param>
internal sealed record StepLimits(PipelineOptions Options, SharedStepMemory Memory)
{
    public StepPacer Pacer { get; } = new(Math.Max(1, Environment.ProcessorCount / 2));
}
