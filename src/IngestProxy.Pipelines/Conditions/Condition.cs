using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Delegation;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Conditions;

/// <summary>A step's <c>if</c>. The proxy decides it where it is sure, and asks the cluster otherwise.</summary>
internal sealed class Condition(Value script)
{
    private const string AnswerKey = "_ingest_proxy_holds";

    private readonly (Term Term, bool CallsUnknownMethod)? _native = ConditionParser.Parse(script);

    public bool IsNative => _native is not null;

    /// <summary>
    /// Whether the cluster is asked even about ordinary documents: all of them, or those that reach some part of it.
    /// </summary>
    public bool NeedsCluster => _native is not { CallsUnknownMethod: false };

    private DelegatedSteps Question =>
        field ??= new DelegatedSteps([
            new StepDefinition(
                "set",
                new MapValue
                {
                    ["if"] = script,
                    ["field"] = $"_ingest.{AnswerKey}",
                    ["value"] = true,
                }
            ),
        ]);

    /// <returns>Null if only the cluster can tell.</returns>
    public bool? TryDecide(IngestDocument document)
    {
        try
        {
            return _native is { } native ? Painless.IsTrue(native.Term(document)) : null;
        }
        catch (NotNativeException)
        {
            return null;
        }
    }

    /// <summary>The same, counted against the document's budget.</summary>
    public bool? TryDecide(IngestDocument document, IngestContext context)
    {
        using (context.BudgetOf(document).Measure())
        {
            return TryDecide(document);
        }
    }

    /// <exception cref="IngestException">The script failed.</exception>
    public async ValueTask<bool> HoldsAsync(IngestDocument document, IngestContext context)
    {
        if (TryDecide(document, context) is { } holds)
        {
            return holds;
        }

        try
        {
            await context.RunMeasuredAsync(Question, document);
            return document.Ingest.Remove(AnswerKey);
        }
        catch (IngestException failure)
        {
            failure.Step = null; // It is the step's own, not that of the question.
            throw;
        }
    }
}
