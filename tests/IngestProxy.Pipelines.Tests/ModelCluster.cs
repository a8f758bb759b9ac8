using IngestProxy.Pipelines.Conditions;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Steps;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Tests;

/// <summary>
/// A model of the order in which Elasticsearch runs steps, since OpenSearch has neither <c>terminate</c> nor
/// <c>reroute</c>. Its rules were read in <c>CompoundProcessor</c>, <c>ConfigurationUtils</c> and <c>Pipeline</c>.
/// What a single step does to a document is borrowed from the proxy.
/// </summary>
internal sealed class ModelCluster(params (string Id, string Steps)[] pipelines) : IPipelineCluster
{
    private readonly Run.Cluster _held = new(pipelines);

    public bool IsOpenSearch => false;

    public Task<IndexPipelines> FindIndexPipelinesAsync(string target) => throw new NotSupportedException();

    public Task<AttachmentRecord?> FindAttachmentsAsync(string target) => throw new NotSupportedException();

    public Task<StoredPipeline?> FindPipelineAsync(string id) => _held.FindPipelineAsync(id);

    public async Task<Value> SimulateAsync(InlinePipeline steps, MapValue document)
    {
        var metadata = new MapValue { ["_index"] = document["_index"], ["_id"] = document["_id"] };
        var simulated = new IngestDocument((MapValue)document["_source"]!.Copy(), metadata);
        try
        {
            await WriteAsync(new PipelineDefinition(Run.Json(steps.Json)), simulated);
        }
        catch (IngestException failure)
        {
            return new MapValue { ["error"] = failure.ToErrorWithRootCause() };
        }

        metadata["_source"] = simulated.Source;
        metadata["_ingest"] = simulated.Ingest;
        return new MapValue { ["doc"] = metadata };
    }

    /// <returns>Whether the document was rerouted.</returns>
    public async Task<bool> WriteAsync(PipelineDefinition pipeline, IngestDocument document)
    {
        var write = new Write(this, document);
        await write.RunPipelineAsync(pipeline);
        return write.IsRerouted;
    }

    private sealed class Write(ModelCluster cluster, IngestDocument document)
    {
        private bool _isTerminated;

        public bool IsRerouted { get; private set; }

        public async Task RunPipelineAsync(PipelineDefinition pipeline)
        {
            if (pipeline.Steps.Count == 0)
            {
                return;
            }

            await RunGroupAsync(pipeline.Steps, pipeline.OnFailure, ignoreFailure: false);
            _isTerminated = false;
        }

        // This alone asks whether the pipeline has ended, and it does not ask for the steps of its handler.
        private async Task RunGroupAsync(
            IEnumerable<StepDefinition> steps,
            IReadOnlyList<StepDefinition> handler,
            bool ignoreFailure
        )
        {
            try
            {
                foreach (var step in steps.TakeWhile(_ => !_isTerminated && !IsRerouted))
                {
                    await RunStepAsync(step);
                }
            }
            catch (IngestException failure) when (ignoreFailure || handler.Count > 0)
            {
                if (ignoreFailure)
                {
                    return;
                }

                document.Ingest[FailureKeys.Message] = failure.RootReason;
                foreach (var step in handler)
                {
                    await RunStepAsync(step);
                }

                document.Ingest.Remove(FailureKeys.Message);
            }
        }

        private async Task RunStepAsync(StepDefinition step)
        {
            var holds =
                step["if"] is not { } condition
                || (new Condition(condition).TryDecide(document) ?? throw IngestException.IllegalArgument("bad [if]"));
            if (!holds)
            {
                return;
            }

            var ignoreFailure = step["ignore_failure"] == BoolValue.True;
            var isGroup = ignoreFailure || step.OnFailure.Count > 0;
            await (
                isGroup
                    ? RunGroupAsync([step.WithoutCommonOptions()], step.OnFailure, ignoreFailure)
                    : RunBareAsync(step.WithoutCommonOptions())
            );
        }

        private async Task RunBareAsync(StepDefinition step)
        {
            switch (step.Type)
            {
                case "terminate":
                    _isTerminated = true;
                    break;
                case "reroute":
                    document.Metadata["_index"] = step["destination"];
                    IsRerouted = true;
                    break;
                case "pipeline":
                    await RunPipelineAsync((await cluster.FindPipelineAsync(step["name"]!.AsText()!))!.Original);
                    break;
                case "uppercase":
                    var field = new FieldPath(step["field"]!.AsText()!);
                    document.Set(field, document.GetText(field, ignoreMissing: false)!.ToUpperInvariant());
                    break;
                case "convert" when document.Source[step["field"]!.AsText()!] is TextValue:
                    throw IngestException.IllegalArgument("a file is not a boolean value");
                default:
                    await new StepCompiler(new()).Compile([step]).RunAsync(document, Run.Context());
                    break;
            }
        }
    }
}
