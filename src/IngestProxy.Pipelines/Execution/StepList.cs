using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Execution;

/// <summary>Steps that run in order until one fails, drops the document or ends the pipeline.</summary>
/// <param name="steps">The steps, in their order.</param>
/// <param name="isHandler">
/// Whether the steps are an <c>on_failure</c> list, in which Elasticsearch goes on after a <c>terminate</c> or a
/// <c>reroute</c>.
/// </param>
internal sealed class StepList(IReadOnlyList<IStep> steps, bool isHandler)
{
    public async ValueTask RunAsync(IngestDocument document, IngestContext context)
    {
        for (var at = 0; at < steps.Count && ShouldContinue(document.Flow); at++)
        {
            try
            {
                await steps[at].RunAsync(document, context);
            }
            catch (IngestException failure)
            {
                steps[at].RecordAsOrigin(failure, document);
                throw;
            }
        }
    }

    /// <summary>Runs the steps as an <c>on_failure</c> handler.</summary>
    public async ValueTask HandleAsync(IngestException failure, IngestDocument document, IngestContext context)
    {
        document.Observer?.Handled(failure);
        document.Ingest[FailureKeys.Message] = failure.RootReason;
        document.Ingest[FailureKeys.ProcessorType] = failure.Step?.Type;
        document.Ingest[FailureKeys.ProcessorTag] = failure.Step?.Tag;
        if (failure.Step?.Pipeline is { } pipeline)
        {
            document.Ingest[FailureKeys.Pipeline] = pipeline;
        }

        try
        {
            await RunAsync(document, context);
        }
        finally
        {
            foreach (var key in FailureKeys.All)
            {
                document.Ingest.Remove(key);
            }
        }
    }

    private bool ShouldContinue(Flow flow) => isHandler ? flow != Flow.Dropped : flow == Flow.Continue;
}
