using IngestProxy.Pipelines.Conditions;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Delegation;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Steps;

/// <summary>
/// A processor with what every step may have around it: <c>if</c>, <c>ignore_failure</c> and <c>on_failure</c>.
/// </summary>
/// <param name="definition">The step as it was written.</param>
/// <param name="processor">The native processor; null if only the cluster can run the step.</param>
/// <param name="onFailure">The step's handler, if it has one.</param>
internal sealed class Step(StepDefinition definition, IProcessor? processor, StepList? onFailure) : IStep
{
    private readonly Condition? _condition = definition["if"] is { } condition ? new Condition(condition) : null;
    private readonly bool _ignoreFailure = definition["ignore_failure"] == BoolValue.True;

    // Runs a processor that only the cluster has, and the documents that a native processor is not sure of.
    private DelegatedSteps Delegated => field ??= new DelegatedSteps([definition.WithoutCommonOptions()]);

    public async ValueTask RunAsync(IngestDocument document, IngestContext context)
    {
        // This stands outside the try, so that ignore_failure cannot let a document go on whose budget is used up.
        await context.TakeTurnAsync(document);
        if (_condition is not null && !await _condition.HoldsAsync(document, context))
        {
            document.Trace?.Skipped(definition);
            return;
        }

        // A handler or a loop goes on after terminate and reroute. Elasticsearch then skips only the steps that catch
        // failures.
        var catchesFailures = _ignoreFailure || onFailure is not null;
        if (catchesFailures && document.Flow != Flow.Continue)
        {
            return;
        }

        try
        {
            await RunProcessorAsync(document, context);
        }
        catch (IngestException failure) when (_ignoreFailure)
        {
            failure.Step ??= new FailedStep(definition.Type, definition.Tag, document.Pipeline);
            document.Observer?.Ignored(failure);
        }
        catch (IngestException failure) when (onFailure is not null)
        {
            failure.Step ??= new FailedStep(definition.Type, definition.Tag, document.Pipeline);
            await onFailure.HandleAsync(failure, document, context);
        }
    }

    // To a cluster, a step with a condition is a processor of type "conditional" around the real one, except in a
    // verbose simulation.
    public void RecordAsOrigin(IngestException failure, IngestDocument document) =>
        failure.Step ??= new FailedStep(
            _condition is null || document.Trace is not null ? definition.Type : "conditional",
            definition.Tag,
            document.Pipeline
        );

    private async ValueTask RunProcessorAsync(IngestDocument document, IngestContext context)
    {
        if (document.Trace is not { } trace)
        {
            await RunNativeOrDelegatedAsync(document, context);
        }
        else if (processor is PipelineProcessor)
        {
            await trace.RecordCallAsync(definition, document, () => RunNativeOrDelegatedAsync(document, context));
        }
        else
        {
            await trace.RecordAsync(definition, document, () => RunNativeOrDelegatedAsync(document, context));
        }
    }

    private async ValueTask RunNativeOrDelegatedAsync(IngestDocument document, IngestContext context)
    {
        try
        {
            if (processor is not null)
            {
                await context.RunMeasuredAsync(processor, document);
                return;
            }
        }
        catch (NotNativeException)
        {
            // The processor has changed nothing yet, so the cluster can run the step from the start.
        }

        try
        {
            await context.RunMeasuredAsync(Delegated, document);
        }
        catch (IngestException failure) when (failure.Step is { Tag: null } origin && origin.Type == definition.Type)
        {
            failure.Step = null; // The cluster saw the step without its tag and its condition.
            throw;
        }
    }
}
