using System.Collections.Concurrent;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Delegation;

/// <summary>Has the cluster run steps through <c>_simulate</c>, with the effect of a real write.</summary>
internal sealed class DelegatedSteps(IReadOnlyList<StepDefinition> steps) : IProcessor
{
    private const string EndKey = "_ingest_proxy_end";
    private const string FailureKey = "_ingest_proxy_failure";

    private readonly ReadSet _reads = new(steps);
    private readonly HashSet<string> _types = [.. steps.SelectMany(step => step.Flatten()).Select(step => step.Type)];
    private readonly ConcurrentDictionary<
        (string Carried, bool WithoutId, bool CatchFailure),
        InlinePipeline
    > _pipelines = [];

    public async ValueTask RunAsync(IngestDocument document, IngestContext context)
    {
        var (input, result) = await SimulateAsync(document, context, catchFailure: false);
        if (result?["error"] is MapValue error)
        {
            var failure = IngestException.FromCluster(error);
            failure.Step = await RunUpToTheFailureAsync(document, context);
            throw failure;
        }

        if (result?["doc"] is not MapValue output)
        {
            document.Flow = Flow.Dropped;
            return;
        }

        using (context.BudgetOf(document).Measure())
        {
            ApplyResult(input, output, document);
        }
    }

    private void ApplyResult(
        SimulateInput input,
        MapValue output,
        IngestDocument document,
        params IReadOnlyList<string> keptIngestKeys
    )
    {
        // The only sign of a terminate or a reroute is that the last step, which sets EndKey, has not run.
        var index = document.Metadata[MetadataKeys.Index];
        var ranToTheEnd = (output["_ingest"] as MapValue)?.Remove(EndKey) == true;
        new SimulatedChanges(input, output).ApplyTo(document, keptIngestKeys);
        if (ranToTheEnd || document.Flow == Flow.Rerouted)
        {
            return;
        }

        var hasMoved = index != document.Metadata[MetadataKeys.Index];
        var isRerouted = !_types.Contains("terminate") || (hasMoved && _types.Contains("reroute"));
        document.Flow = isRerouted ? Flow.Rerouted : Flow.Terminated;
    }

    // An error comes without the document. A handler must see what the steps before the failure did, and which step
    // failed, so the steps are run again with the failure caught.
    private async Task<FailedStep?> RunUpToTheFailureAsync(IngestDocument document, IngestContext context)
    {
        var (input, result) = await SimulateAsync(document, context, catchFailure: true);
        if (result?["doc"] is not MapValue output || output.Find("_ingest", FailureKey) is not MapValue origin)
        {
            return null;
        }

        // Catching the failure has cleared the on_failure_* values of an enclosing handler, so the document keeps its
        // own.
        ((MapValue)output["_ingest"]!).Remove(FailureKey);
        ApplyResult(input, output, document, keptIngestKeys: FailureKeys.All);
        var tag = origin["tag"]?.AsText();
        return new FailedStep(origin["type"]!.AsText()!, tag is "" ? null : tag, document.Pipeline);
    }

    // A result that shows that a step has read a placeholder is discarded, and the real values are sent.
    private async Task<(SimulateInput Input, MapValue? Result)> SimulateAsync(
        IngestDocument document,
        IngestContext context,
        bool catchFailure
    )
    {
        var input = new SimulateInput(document, _reads, usePlaceholders: true);
        var result = await context.Cluster.SimulateAsync(PipelineFor(input, catchFailure), input.Entry);
        bool canRestore;
        using (context.BudgetOf(document).Measure())
        {
            canRestore = input.Placeholders.CanRestore(result);
        }

        if (!canRestore)
        {
            input = new SimulateInput(document, _reads, usePlaceholders: false);
            result = await context.Cluster.SimulateAsync(PipelineFor(input, catchFailure), input.Entry);
        }

        return (input, result as MapValue);
    }

    private InlinePipeline PipelineFor(SimulateInput input, bool catchFailure) =>
        _pipelines.GetOrAdd((string.Join('.', input.Ingest.Keys), input.IsWithoutId, catchFailure), _ =>
            BuildPipeline(input, catchFailure)
        );

    private InlinePipeline BuildPipeline(SimulateInput input, bool catchFailure)
    {
        var origin = new MapValue
        {
            ["type"] = IngestTemplate(FailureKeys.ProcessorType),
            ["tag"] = IngestTemplate(FailureKeys.ProcessorTag),
        };
        StepDefinition[] processors = [.. input.SetupSteps(), .. steps, SetIngestValue(EndKey, true)];

        // In a handler, only a step that catches failures is skipped once the pipeline has ended.
        StepDefinition[] handler =
        [
            SetIngestValue(FailureKey, origin),
            SetIngestValue(EndKey, true).With("ignore_failure", true),
        ];
        var pipeline = new MapValue
        {
            [PipelineDefinition.ProcessorsKey] = StepDefinition.ToList(processors),
            [StepDefinition.OnFailureKey] = catchFailure ? StepDefinition.ToList(handler) : null,
        };
        return new InlinePipeline(pipeline.ToString(), AsCaller: _types.Contains("set_security_user"));
    }

    private static string IngestTemplate(string key) => "{{{_ingest." + key + "}}}";

    private static StepDefinition SetIngestValue(string key, Value value) =>
        new("set", new MapValue { ["field"] = $"_ingest.{key}", ["value"] = value });
}
