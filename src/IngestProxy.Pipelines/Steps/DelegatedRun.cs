using IngestProxy.Pipelines.Conditions;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Delegation;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Steps;

/// <summary>Neighbouring steps that the cluster runs in one call, with their conditions and their handlers.</summary>
internal sealed class DelegatedRun(IReadOnlyList<(StepDefinition Definition, Step Step)> steps, bool isHandler) : IStep
{
    private readonly DelegatedSteps _together = new([.. steps.Select(step => step.Definition)]);
    private readonly StepList _oneByOne = new([.. steps.Select(step => step.Step)], isHandler);
    private readonly Condition?[] _conditions =
    [
        .. steps.Select(step => step.Definition["if"] is { } script ? new Condition(script) : null),
    ];

    // The cluster does not know that the pipeline has ended, so each step then decides here whether it still runs.
    public ValueTask RunAsync(IngestDocument document, IngestContext context) =>
        document is { Trace: null, Flow: Flow.Continue }
            ? RunTogetherAsync(document, context)
            : _oneByOne.RunAsync(document, context);

    // The cluster has said which step failed, unless it refused the whole call.
    public void Blame(IngestException failure, IngestDocument document) => steps[0].Step.Blame(failure, document);

    private async ValueTask RunTogetherAsync(IngestDocument document, IngestContext context)
    {
        await context.TakeTurnAsync(document);

        // While no step has run, every condition sees the document as it is now.
        if (Array.TrueForAll(_conditions, condition => condition?.TryDecide(document, context) == false))
        {
            return;
        }

        await context.RunMeasuredAsync(_together, document);
    }
}
