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

    private readonly ParsedCondition? _parsed = ConditionParser.Parse(script);

    public bool IsNative => _parsed is not null;

    /// <summary>
    /// Whether even ordinary documents need the cluster: the proxy cannot parse the condition, or it calls a method
    /// that the proxy lacks.
    /// </summary>
    public bool NeedsCluster => _parsed is null || _parsed.CallsUnknownMethod;

    // A step that leaves an _ingest value behind if the condition holds.
    private DelegatedSteps ClusterCheck =>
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

    /// <returns>Whether the condition holds, or null if only the cluster can tell.</returns>
    public bool? TryDecide(IngestDocument document)
    {
        try
        {
            return _parsed is null ? null : Painless.IsTrue(_parsed.Term(document));
        }
        catch (NotNativeException)
        {
            return null;
        }
    }

    /// <summary>Decides the condition if the proxy can, and counts the work against the document's budget.</summary>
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
            await context.RunMeasuredAsync(ClusterCheck, document);
            return document.Ingest.Remove(AnswerKey);
        }
        catch (IngestException failure)
        {
            // The failure belongs to the step that has the condition, not to the "set" step that asked the cluster.
            failure.Step = null;
            throw;
        }
    }
}
