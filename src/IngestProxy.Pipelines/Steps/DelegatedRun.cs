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

    // The steps run one by one for a trace, and after the pipeline has ended. The cluster does not know of that end, so
    // each step must decide in the proxy whether it still runs.
    public ValueTask RunAsync(IngestDocument document, IngestContext context) =>
        document is { Trace: null, Flow: Flow.Continue }
            ? RunTogetherAsync(document, context)
            : _oneByOne.RunAsync(document, context);

    // The cluster has already named the step that failed, unless it refused the whole call. Then the first is blamed.
    public void RecordAsOrigin(IngestException failure, IngestDocument document) =>
        steps[0].Step.RecordAsOrigin(failure, document);

    private async ValueTask RunTogetherAsync(IngestDocument document, IngestContext context)
    {
        await context.TakeTurnAsync(document);

        // The call is spared if every condition is false. No step then runs, so each condition sees the document as it
        // is now.
        var skipsEveryStep = Array.TrueForAll(_conditions, condition =>
            condition?.TryDecide(document, context) == false
        );
        if (skipsEveryStep)
        {
            return;
        }

        await context.RunMeasuredAsync(_together, document);
    }
}
