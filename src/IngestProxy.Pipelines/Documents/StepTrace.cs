using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Documents;

/// <summary>What each step did to one document: the <c>processor_results</c> of a verbose <c>_simulate</c>.</summary>
/// <param name="show">A document as it stands, in the form of a result's <c>doc</c>.</param>
internal sealed class StepTrace(Func<IngestDocument, MapValue> show)
{
    public ListValue Results { get; } = [];

    public void Skipped(StepDefinition step) => Add(step, "skipped", ran: false);

    /// <summary>Runs a step, which gets one result however many steps are inside it.</summary>
    public async ValueTask RecordAsync(StepDefinition step, IngestDocument document, Func<ValueTask> run)
    {
        document.Trace = null;
        try
        {
            await run();
            if (document.Flow == Flow.Dropped)
            {
                Add(step, "dropped");
            }
            else
            {
                Add(step, "success")["doc"] = Show(document);
            }
        }
        catch (IngestException failure)
        {
            Failed(step, document, failure);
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
        Add(step, "success");
        var count = Results.Count;
        try
        {
            await run();
        }
        catch (IngestException failure) when (Results.Count == count)
        {
            Results.RemoveAt(count - 1);
            Failed(step, document, failure);
            throw;
        }
    }

    // Each result holds a copy of the document, and all of them are written out.
    private MapValue Show(IngestDocument document)
    {
        document.Budget?.Spend(ValueSize.Of(document.Source));
        return show(document);
    }

    private void Failed(StepDefinition step, IngestDocument document, IngestException failure)
    {
        if (step["ignore_failure"] != BoolValue.True)
        {
            Add(step, "error")["error"] = failure.ToErrorWithRootCause();
            return;
        }

        var result = Add(step, "error_ignored");
        result["ignored_error"] = new MapValue { ["error"] = failure.ToErrorWithRootCause() };
        result["doc"] = Show(document);
    }

    private MapValue Add(StepDefinition step, string status, bool ran = true)
    {
        var condition = step["if"] is MapValue script ? script["source"] ?? script["id"] : step["if"];
        var result = new MapValue
        {
            ["processor_type"] = step.Type,
            ["status"] = status,
            ["description"] = step["description"],
            ["tag"] = step["tag"],
            ["if"] = condition is null ? null : new MapValue { ["condition"] = condition, ["result"] = ran },
        };
        Results.Add(result);
        return result;
    }
}
