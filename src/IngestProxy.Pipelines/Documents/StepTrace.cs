using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Documents;

/// <summary>What each step did to one document: the <c>processor_results</c> of a verbose <c>_simulate</c>.</summary>
/// <param name="toResultDoc">Copies a document as it stands, in the form of a result's <c>doc</c>.</param>
internal sealed class StepTrace(Func<IngestDocument, MapValue> toResultDoc)
{
    public ListValue Results { get; } = [];

    public void Skipped(StepDefinition step) => AddResult(step, "skipped", conditionHeld: false);

    /// <summary>Runs a step, which gets one result however many steps are inside it.</summary>
    public async ValueTask RecordAsync(StepDefinition step, IngestDocument document, Func<ValueTask> run)
    {
        document.Trace = null;
        try
        {
            await run();
            if (document.Flow == Flow.Dropped)
            {
                AddResult(step, "dropped");
            }
            else
            {
                AddResult(step, "success")["doc"] = Snapshot(document);
            }
        }
        catch (IngestException failure)
        {
            AddFailure(step, document, failure);
            throw;
        }
        finally
        {
            document.Trace = this;
        }
    }

    /// <summary>Runs a <c>pipeline</c> step, whose result is followed by those of the steps that it calls.</summary>
    public async ValueTask RecordCallAsync(StepDefinition step, IngestDocument document, Func<ValueTask> run)
    {
        AddResult(step, "success");
        var count = Results.Count;
        try
        {
            await run();
        }
        catch (IngestException failure) when (Results.Count == count)
        {
            // The call itself failed, before any step that it calls, so the error replaces its "success".
            Results.RemoveAt(count - 1);
            AddFailure(step, document, failure);
            throw;
        }
    }

    // Each result holds a copy of the document that is written out in the answer, so each copy is charged.
    private MapValue Snapshot(IngestDocument document)
    {
        document.Budget?.Charge(ValueSize.Of(document.Source));
        return toResultDoc(document);
    }

    private void AddFailure(StepDefinition step, IngestDocument document, IngestException failure)
    {
        if (step["ignore_failure"] != BoolValue.True)
        {
            AddResult(step, "error")["error"] = failure.ToErrorWithRootCause();
            return;
        }

        var result = AddResult(step, "error_ignored");
        result["ignored_error"] = new MapValue { ["error"] = failure.ToErrorWithRootCause() };
        result["doc"] = Snapshot(document);
    }

    private MapValue AddResult(StepDefinition step, string status, bool conditionHeld = true)
    {
        var condition = step["if"] is MapValue script ? script["source"] ?? script["id"] : step["if"];
        var result = new MapValue
        {
            ["processor_type"] = step.Type,
            ["status"] = status,
            ["description"] = step["description"],
            ["tag"] = step["tag"],
            ["if"] = condition is null ? null : new MapValue { ["condition"] = condition, ["result"] = conditionHeld },
        };
        Results.Add(result);
        return result;
    }
}
