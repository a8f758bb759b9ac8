using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;
using IngestProxy.Settings;
using IngestProxy.Writes;

namespace IngestProxy.Routes;

/// <summary><c>_simulate</c>, of a stored or an inline pipeline: the head runs here, and the cluster simulates the tail.</summary>
internal sealed class SimulateRoute(ClusterClient client, IngestContextFactory contexts, StepCompiler compiler, RequestOptions options)
{
    // The id that the cluster gives an inline pipeline.
    private const string InlineId = "_simulate_pipeline";

    public async Task HandleAsync(Exchange exchange)
    {
        using var body = await RequestBody.ReadAsync(exchange.Context.Request, options);
        var context = contexts.Create(exchange.Caller, exchange.ArrivedAt, exchange.Context.RequestAborted);
        var request = body.IsJson ? JsonReader.TryReadObject(body.Bytes) : null;
        var documents = SimulatedDocument.ReadAll(request?["docs"]);
        var candidates = documents is null ? [] : await FindCandidatesAsync(exchange, request!, context);
        if (candidates.Count == 0)
        {
            using var plain = await client.SendAsync(exchange.ToCluster(body.Whole), context.Cancellation);
            await exchange.RelayAsync(plain);
            return;
        }

        foreach (var (pipeline, inline) in candidates)
        {
            // Before any parser runs, the cluster checks the definition, the documents' metadata and the caller's privilege.
            var trial = documents!.Select(document => document.ToRequest(StoredFormPlanner.RefusedSource()));
            using var verdict = await SimulateAsync(exchange, inline, trial);
            if (verdict.Status == StatusCodes.Status400BadRequest && pipeline != candidates[^1].Pipeline) continue;

            if (verdict.Status == StatusCodes.Status400BadRequest) CheckOurSteps(pipeline);
            await (verdict.Status == StatusCodes.Status200OK ? RunAsync(exchange, pipeline, inline, documents!, context) : exchange.RelayAsync(verdict));
            return;
        }
    }

    // None if the cluster can do it alone.
    private static async Task<List<(StoredPipeline Pipeline, MapValue? Inline)>> FindCandidatesAsync(Exchange exchange, MapValue request, IngestContext context)
    {
        try
        {
            if ((exchange.Target.Segments is [_, _, var segment, _] ? segment : exchange.Target["id"]) is { } id)
            {
                return await context.Cluster.FindPipelineAsync(id) is { HasGuard: true } stored ? [(stored, null)] : [];
            }

            var forms = await StoredFormPlanner.PlanAsync(new PipelineDefinition(request["pipeline"] as MapValue ?? new MapValue()), context.Cluster);
            return [.. forms.Select(form => (StoredForm.Open(InlineId, form), (MapValue?)form.Body))];
        }
        catch (LookupForbiddenException)
        {
            return [];
        }
    }

    // An error in one of our steps is better told by us than by its stand-in.
    private void CheckOurSteps(StoredPipeline pipeline)
    {
        try
        {
            compiler.Compile(pipeline).Check();
        }
        catch (UnsupportedPipelineException)
        {
            // Then the cluster's own complaint comes first.
        }
    }

    private async Task RunAsync(Exchange exchange, StoredPipeline pipeline, MapValue? inline, List<SimulatedDocument> documents, IngestContext context)
    {
        if (exchange.Target.IsOn("verbose")) throw IngestException.IllegalArgument("ingest-proxy cannot give a verbose simulation of its own steps");
        var compiled = compiler.Compile(pipeline);
        compiled.Check();
        await Concurrently.ForEachAsync(documents.Count, at => documents[at].RunHeadAsync(compiled, pipeline.Split!.Marker, context));

        // A document that the pipeline's handler has dealt with still goes to the cluster, to be shown in the engine's own way.
        var (marked, finished) = (documents.FindAll(document => document.NeedsTail), documents.FindAll(document => document.IsFinished));
        var nothing = new MapValue { [PipelineDefinition.ProcessorsKey] = new ListValue() };
        using var tails = marked.Count == 0 ? null : await SimulateAsync(exchange, inline, marked.Select(document => document.ToRequest()));
        using var rest = finished.Count == 0 ? null : await SimulateAsync(exchange, nothing, finished.Select(document => document.ToRequest()));
        if (!Distribute(tails, marked)) await exchange.RelayAsync(tails!);
        else if (!Distribute(rest, finished)) await exchange.RelayAsync(rest!);
        else await exchange.AnswerAsync(200, new MapValue { ["docs"] = new ListValue(documents.Select(document => document.Result!)) }, tails ?? rest);
    }

    private static bool Distribute(ClusterResponse? response, List<SimulatedDocument> documents)
    {
        if (response is null) return true;
        if (response.Json?["docs"] is not ListValue results || results.Count != documents.Count) return false;
        for (var at = 0; at < results.Count; at++) documents[at].Complete(results[at]);
        return true;
    }

    private async Task<ClusterResponse> SimulateAsync(Exchange exchange, MapValue? inline, IEnumerable<Value> documents)
    {
        using var json = new OutputBuffer();
        JsonWriter.Write(new MapValue { ["pipeline"] = inline, ["docs"] = new ListValue(documents) }, json);
        var request = exchange.ToClusterForJson(json);
        if (inline is not null) request = request with { Target = request.Target.With("id", null).WithPath("/_ingest/pipeline/_simulate") };
        return await client.SendAsync(request, exchange.Context.RequestAborted);
    }
}
