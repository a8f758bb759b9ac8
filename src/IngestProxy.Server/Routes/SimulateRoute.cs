using System.Text;
using IngestProxy.Capacity;
using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Lookups;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Steps;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;
using IngestProxy.Settings;

namespace IngestProxy.Routes;

/// <summary>
/// <c>_simulate</c>, of a stored or an inline pipeline. As for a write, the head runs here and the tail in the cluster.
/// </summary>
internal sealed class SimulateRoute(
    ClusterClient client,
    IngestContextFactory contexts,
    StepCompiler compiler,
    BodyReader bodies,
    Admission admission,
    MemoryBudget memory,
    RequestOptions limits
) : IRoute
{
    // The id that the cluster gives an inline pipeline.
    private const string InlineId = "_simulate_pipeline";

    // A client that cannot send a body with GET puts it in the query.
    private const string SourceParameter = "source";
    private const string SourceTypeParameter = "source_content_type";

    public string Name => "Simulate";

    public async Task HandleAsync(Exchange exchange)
    {
        await admission.DemandAsync(exchange);
        using var body = await bodies.ReadAsync(exchange);
        var context = contexts.Create(exchange.Caller, exchange.ArrivedAt, exchange.Context.RequestAborted);
        var (format, bytes) =
            body.Bytes.IsEmpty && exchange.Target[SourceParameter] is { } source
                ? (BodyFormats.Of(exchange.Target[SourceTypeParameter]), Encoding.UTF8.GetBytes(source))
                : (body.Format, body.Bytes);
        MapValue? request;
        using (body.Measure())
        {
            request = format.TryRead(bytes);
        }

        var candidates = request is null ? [] : await FindCandidatesAsync(exchange, body, request, context);
        var documents = candidates.Count == 0 ? null : ReadDocuments(exchange, body, request!["docs"]);
        if (documents is null && candidates is [.., { Inline: { } inline }])
        {
            // The cluster says what is wrong with the documents only once it has accepted the pipeline.
            using var refusal = await SimulateAsync(exchange, format, inline, request!["docs"]);
            await exchange.RelayAsync(refusal);
            return;
        }

        if (documents is null)
        {
            using var plain = await client.SendAsync(exchange.ToCluster(body.Whole), context.Cancellation);
            await exchange.RelayAsync(plain);
            return;
        }

        foreach (var candidate in candidates)
        {
            // Before any parser runs, the cluster checks the definition, the documents' metadata and the caller's
            // privilege.
            compiler.Compile(candidate.Pipeline).Check();
            var nothing = new MapValue { [PipelineDefinition.ProcessorsKey] = new ListValue() };
            var trial = new ListValue(
                documents.Select(document => document.ToRequest(StoredFormPlanner.RefusedSource()))
            );
            using var verdict = await SimulateAsync(exchange, format, candidate.Inline ?? nothing, trial);
            if (verdict.Status == StatusCodes.Status400BadRequest && candidate != candidates[^1])
            {
                continue;
            }

            if (verdict.Status == StatusCodes.Status200OK)
            {
                await RunAsync(exchange, format, candidate, documents, context, verdict);
            }
            else
            {
                await exchange.RelayAsync(verdict);
            }

            return;
        }
    }

    /// <exception cref="ProxyException">There are too many.</exception>
    public static void CheckCount(ListValue documents, RequestOptions limits)
    {
        if (!documents.IsLongerThan(limits.MaxSimulatedDocuments))
        {
            return;
        }

        throw ProxyException.TooLarge(
            RequestOptions.PastLimit(
                $"the simulation has more than {limits.MaxSimulatedDocuments} documents",
                nameof(limits.MaxSimulatedDocuments)
            )
        );
    }

    private List<SimulatedDocument>? ReadDocuments(Exchange exchange, RequestBody body, Value? entries)
    {
        if (entries is ListValue list)
        {
            CheckCount(list, limits);
        }

        using (body.Measure())
        {
            return SimulatedDocument.ReadAll(entries, exchange);
        }
    }

    // None if the cluster can do it alone.
    private static async Task<List<Candidate>> FindCandidatesAsync(
        Exchange exchange,
        RequestBody body,
        MapValue request,
        IngestContext context
    )
    {
        try
        {
            if ((exchange.Target.Segments is [_, _, var segment, _] ? segment : exchange.Target["id"]) is not { } id)
            {
                var inline = PutPipelineRoute.ReadDefinition(body, request["pipeline"]);
                var forms = await StoredFormPlanner.PlanAsync(inline, context.Cluster, fallback: false);
                return
                [
                    .. forms.Select(form => new Candidate(StoredForm.Open(InlineId, form), ProxyPart.Head, form.Body)),
                ];
            }

            var plan = await new Planner(context.Cluster).PlanPipelineAsync(id);
            return plan is { Part: not ProxyPart.Nothing } ? [new Candidate(plan.Pipeline, plan.Part, null)] : [];
        }
        catch (LookupForbiddenException)
        {
            return [];
        }
    }

    private async Task RunAsync(
        Exchange exchange,
        BodyFormat format,
        Candidate candidate,
        List<SimulatedDocument> documents,
        IngestContext context,
        ClusterResponse verdict
    )
    {
        // In a verbose answer from the cluster, the guard would show.
        var pipeline = candidate.Pipeline;
        var verbose = exchange.Target.IsOn("verbose");
        var marker =
            candidate.Part == ProxyPart.Head && pipeline.Tail.Count > 0 && !verbose ? pipeline.Split!.Marker : null;
        var compiled = compiler.Compile(pipeline);
        var needsLanguage = (await new Planner(context.Cluster).PlanAsync(pipeline)).NeedsLanguage;
        using var results = await SimulationMemory.ReserveAsync(memory.Sources, documents.Count, compiler.Options);
        await Concurrently.ForEachAsync(documents, async document =>
        {
            document.NeedsLanguage = needsLanguage;
            await document.RunAsync(compiled, marker, verbose, context);
            results.Add(document.UsedBytes);
        });

        var marked = documents.FindAll(document => document.Result is null);
        var entries = new ListValue(marked.Select(document => document.ToRequest()));
        using var tails = marked.Count == 0 ? null : await SimulateAsync(exchange, format, candidate.Inline, entries);
        var tailResults = tails?.Json?["docs"] as ListValue ?? [];
        if (tailResults.Count != marked.Count)
        {
            await exchange.RelayAsync(tails!);
            return;
        }

        foreach (var (document, result) in marked.Zip(tailResults))
        {
            document.Complete(result);
        }

        var answer = new MapValue { ["docs"] = new ListValue(documents.Select(document => document.Result!)) };
        await exchange.AnswerAsync(StatusCodes.Status200OK, answer, tails ?? verdict);
    }

    private async Task<ClusterResponse> SimulateAsync(
        Exchange exchange,
        BodyFormat format,
        MapValue? inline,
        Value? documents
    )
    {
        using var body = format.Write(new MapValue { ["pipeline"] = inline, ["docs"] = documents });
        var request = exchange.ToClusterForJson(body);
        if (request.Target[SourceParameter] is not null)
        {
            var target = request.Target.With(SourceParameter, null).With(SourceTypeParameter, null);
            request = request with
            {
                Target = target,
                ContentType = AnswerWriter.MediaTypeOf(format, exchange.Context.Request),
            };
        }

        if (inline is not null)
        {
            request = request with { Target = request.Target.With("id", null).WithPath("/_ingest/pipeline/_simulate") };
        }

        return await client.SendAsync(request, exchange.Context.RequestAborted);
    }

    /// <param name="Pipeline">What is simulated.</param>
    /// <param name="Part">How much of it runs here.</param>
    /// <param name="Inline">Its stored form, unless the cluster holds it.</param>
    private sealed record Candidate(StoredPipeline Pipeline, ProxyPart Part, MapValue? Inline);
}
