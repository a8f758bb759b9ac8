using System.Collections.Concurrent;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Delegation;

/// <summary>Has the cluster run steps through <c>_simulate</c>, and makes up for all that this differs from a real write in.</summary>
internal sealed class DelegatedSteps(IReadOnlyList<StepDefinition> steps) : IProcessor
{
    private const string EndKey = "_ingest_proxy_end";
    private const string FailureKey = "_ingest_proxy_failure";

    private readonly ReadSet _reads = new(steps);
    private readonly HashSet<string> _types = [.. steps.SelectMany(step => step.Flatten()).Select(step => step.Type)];
    private readonly ConcurrentDictionary<(string Carried, bool WithoutId, bool Catching), InlinePipeline> _calls = new();

    public async ValueTask RunAsync(IngestDocument document, IngestContext context)
    {
        var parcel = new Parcel(document, _reads);
        var result = await context.Cluster.SimulateAsync(CallFor(parcel, catching: false), parcel.Entry);
        if ((result as MapValue)?["error"] is not MapValue error)
        {
            TakeBack(result, parcel, document);
            return;
        }

        // An error comes without the document. A handler must see what the steps before the failure did, and which step
        // failed, so they are run again with the failure caught.
        var failure = IngestException.FromCluster(error);
        result = await context.Cluster.SimulateAsync(CallFor(parcel, catching: true), parcel.Entry);
        if ((result as MapValue)?["doc"] is MapValue state && state.Find("_ingest", FailureKey) is MapValue origin)
        {
            ((MapValue)state["_ingest"]!).Remove(FailureKey);

            // Catching it has cleared what an enclosing handler was told of its own failure.
            parcel.Unpack(state, except: FailureKeys.All);
            failure.Step =
                new FailedStep(origin["type"]!.AsText()!, origin["tag"]?.AsText() is { Length: > 0 } tag ? tag : null, document.Pipeline);
        }

        throw failure;
    }

    private void TakeBack(Value result, Parcel parcel, IngestDocument document)
    {
        if ((result as MapValue)?["doc"] is not MapValue state)
        {
            document.Flow = Flow.Dropped;
            return;
        }

        // terminate and reroute leave no sign but that the last step has not run.
        var index = document.Metadata[MetadataKeys.Index];
        var ranToTheEnd = (state["_ingest"] as MapValue)?.Remove(EndKey) == true;
        parcel.Unpack(state);
        if (ranToTheEnd) return;
        var rerouted = _types.Contains("reroute") && (!_types.Contains("terminate") || index != document.Metadata[MetadataKeys.Index]);
        document.Flow = rerouted ? Flow.Rerouted : Flow.Terminated;
    }

    private InlinePipeline CallFor(Parcel parcel, bool catching) =>
        _calls.GetOrAdd((string.Join('.', parcel.CarriedKeys), parcel.IsWithoutId, catching), _ =>
        {
            var origin = new MapValue
            {
                ["type"] = Variable(FailureKeys.ProcessorType),
                ["tag"] = Variable(FailureKeys.ProcessorTag),
            };
            var pipeline = new MapValue
            {
                [PipelineDefinition.ProcessorsKey] = StepDefinition.ToList([.. parcel.Prelude(), .. steps, Note(EndKey, true)]),
                [StepDefinition.OnFailureKey] = catching ? StepDefinition.ToList([Note(FailureKey, origin)]) : null,
            };
            return new InlinePipeline(pipeline.ToString(), AsCaller: _types.Contains("set_security_user"));
        });

    private static string Variable(string key) => $"{{{{{{_ingest.{key}}}}}}}";

    private static StepDefinition Note(string key, Value value) =>
        new("set", new MapValue { ["field"] = $"_ingest.{key}", ["value"] = value });
}
