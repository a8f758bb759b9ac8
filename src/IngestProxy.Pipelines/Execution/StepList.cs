using IngestProxy.Pipelines.Documents;

namespace IngestProxy.Pipelines.Execution;

/// <summary>Steps that run in order until one fails or ends the document's way.</summary>
internal sealed class StepList(IReadOnlyList<IStep> steps)
{
    public const string TypeKey = "on_failure_processor_type";
    public const string TagKey = "on_failure_processor_tag";
    private const string MessageKey = "on_failure_message";
    private const string PipelineKey = "on_failure_pipeline";

    /// <summary>The <c>_ingest</c> values that tell a handler what failed.</summary>
    public static IReadOnlyList<string> FailureKeys { get; } = [MessageKey, TypeKey, TagKey, PipelineKey];

    public async ValueTask RunAsync(IngestDocument document, IngestContext context)
    {
        for (var at = 0; at < steps.Count && document.Flow == Flow.Continue; at++)
        {
            try
            {
                await steps[at].RunAsync(document, context);
            }
            catch (IngestException failure)
            {
                steps[at].Blame(failure, document);
                throw;
            }
        }
    }

    /// <summary>Runs the steps as an <c>on_failure</c> handler.</summary>
    public async ValueTask HandleAsync(IngestException failure, IngestDocument document, IngestContext context)
    {
        document.Observer?.Handled(failure);
        document.Ingest[MessageKey] = failure.RootReason;
        document.Ingest[TypeKey] = failure.Step?.Type;
        document.Ingest[TagKey] = failure.Step?.Tag;
        if (failure.Step?.Pipeline is { } pipeline) document.Ingest[PipelineKey] = pipeline;
        try
        {
            await RunAsync(document, context);
        }
        finally
        {
            foreach (var key in FailureKeys) document.Ingest.Remove(key);
        }
    }
}
