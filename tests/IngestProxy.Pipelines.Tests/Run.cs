using System.Text;
using IngestProxy.Extraction;
using IngestProxy.Extraction.Limits;
using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Steps;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Tests;

/// <summary>
/// Runs steps in the test's own process. JSON may be written with single quotes where it holds no others.
/// </summary>
internal static class Run
{
    public static MapValue Json(string json) =>
        JsonReader.ReadObject(Encoding.UTF8.GetBytes(json.Contains('"') ? json : json.Replace('\'', '"')));

    public static PipelineDefinition Pipeline(string steps) =>
        new(Json(steps.Contains('"') ? $"{{\"processors\":[{steps}]}}" : $"{{'processors':[{steps}]}}"));

    public static StepList Compile(string steps, PipelineOptions? options = null) =>
        new StepCompiler(options ?? new()).Compile(Pipeline(steps).Steps);

    public static Task<MapValue> StepsAsync(
        string steps,
        MapValue source,
        PipelineOptions? options = null,
        IDocumentExtractor? extractor = null
    ) => StepsAsync(steps, source, Context(options, extractor));

    public static async Task<MapValue> StepsAsync(string steps, MapValue source, IngestContext context)
    {
        var document = new IngestDocument(source, new MapValue { ["_index"] = "books", ["_id"] = "1" });
        await Compile(steps, context.Limits.Options).RunAsync(document, context);
        return document.Source;
    }

    public static IngestContext Context(
        PipelineOptions? options = null,
        IDocumentExtractor? extractor = null,
        IPipelineCluster? cluster = null
    ) =>
        new(extractor ?? new InProcess(), cluster ?? new Cluster(), CancellationToken.None)
        {
            Transforms = new CountingWorker(),
            Workers = new WorkerQuota(workers: 1),
            Limits = new StepLimits(options ?? new(), new SharedStepMemory(1L << 30, TimeSpan.FromMinutes(2))),
        };

    public static async Task AssertAsync(string steps, string source, string expected) =>
        AssertSame(expected, await StepsAsync(steps, Json(source)));

    public static async Task<IngestException> FailureAsync(string steps, string source) =>
        await Assert.ThrowsAsync<IngestException>(() => StepsAsync(steps, Json(source)));

    public static void AssertSame(string expected, Value actual) =>
        Assert.True(Json(expected).SameAs(actual), $"Expected {expected}\nbut got  {actual}");

    /// <summary>
    /// A cluster that holds these pipelines. A step that needs more of it is not native, and fails the test.
    /// </summary>
    public sealed class Cluster(params (string Id, string Steps)[] pipelines) : IPipelineCluster
    {
        public bool IsOpenSearch { get; init; }

        public Task<IndexPipelines> FindIndexPipelinesAsync(string target) => throw new NotSupportedException();

        public Task<AttachmentRecord?> FindAttachmentsAsync(string target) => throw new NotSupportedException();

        public Task<Value> SimulateAsync(InlinePipeline steps, MapValue document) =>
            throw new NotSupportedException($"Delegated: {steps.Json}");

        public Task<StoredPipeline?> FindPipelineAsync(string id) =>
            Task.FromResult(
                pipelines
                    .Where(held => held.Id == id)
                    .Select(held => StoredForm.Open(id, Pipeline(held.Steps)))
                    .FirstOrDefault()
            );
    }

    /// <summary>Counts the transforms that leave the proxy. Without a real worker, it does what one would.</summary>
    public sealed class CountingWorker(ITransformWorker? real = null) : ITransformWorker
    {
        private int _calls;

        public int Calls => _calls;

        public async Task<ReadOnlyMemory<byte>> RunAsync(
            TransformStep step,
            OutputBuffer input,
            CancellationToken cancellation
        )
        {
            Interlocked.Increment(ref _calls);
            if (real is not null)
            {
                return await real.RunAsync(step, input, cancellation);
            }

            // A worker's work is not counted against the document, so it must leave the step's thread.
            return await Task.Run(() =>
            {
                using var outcome = new OutputBuffer();
                Assert.True(new TransformHost().TryRun(step, input.ToArray(), outcome, maxBytes: int.MaxValue));
                return outcome.ToArray();
            });
        }
    }

    private sealed class InProcess : IDocumentExtractor
    {
        public async Task<ExtractionResult> ExtractAsync(
            Stream file,
            ExtractionRequest request,
            CancellationToken cancellation
        )
        {
            using var bytes = new MemoryStream();
            await file.CopyToAsync(bytes, cancellation);
            return DocumentReader.Read(bytes.ToArray(), request, new ExtractionBudget(new ExtractionOptions()));
        }
    }
}
