using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Transforms;

/// <summary>Runs a transform in the proxy where that is cheap, and otherwise in a worker.</summary>
/// <param name="transform">The transform, for running in the proxy's own process.</param>
/// <param name="step">The step from which a worker makes the same transform.</param>
internal sealed class TransformRunner(ITransform transform, TransformStep step)
{
    /// <exception cref="IngestException">The document is at fault.</exception>
    /// <exception cref="NotNativeException">The cluster must run the step.</exception>
    public ValueTask RunAsync(Value input, IngestDocument document, IngestContext context)
    {
        var mustBeCompact = transform.MakesTrees && context.BudgetOf(document).PrefersCompactResults;
        var outcome = mustBeCompact ? null : TryInProxy(input, context.Workers);
        if (outcome is null)
        {
            return RunInWorkerAsync(input, document, context);
        }

        outcome.ApplyTo(document);
        return default;
    }

    private TransformOutcome? TryInProxy(Value input, WorkerQuota quota)
    {
        if (transform.PlanTrial(input) is not { } trial || !quota.TryStartTrial())
        {
            return null;
        }

        try
        {
            return TransformOutcome.Of(transform, input, trial);
        }
        catch (TrialFailedException failed)
        {
            if (failed.TookTooLong)
            {
                quota.CountSlowTrial();
            }

            return null;
        }
    }

    private async ValueTask RunInWorkerAsync(Value input, IngestDocument document, IngestContext context)
    {
        var budget = context.BudgetOf(document);
        var encoded = await context.Workers.RunAsync(budget, AskWorkerAsync, context.Cancellation);
        using (budget.Measure())
        {
            OutcomeEncoding.Read(encoded, input).ApplyTo(document);
        }

        async Task<ReadOnlyMemory<byte>> AskWorkerAsync()
        {
            using var encodedInput = new OutputBuffer();
            InputEncoding.Write(input, encodedInput);
            var answer = await context.Transforms.RunAsync(step, encodedInput, context.Cancellation);
            budget.Charge(answer.Length);
            return ResultBytes.Mark(answer);
        }
    }
}
