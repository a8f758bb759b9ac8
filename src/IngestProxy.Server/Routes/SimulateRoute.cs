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
/// Handles <c>_simulate</c> for a stored or an inline pipeline. As for a write, the head runs in the proxy and the tail
/// in the cluster.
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
        var (format, request) = ReadRequest(exchange.Target, body);

        var candidates = request is null ? [] : await FindCandidatesAsync(exchange, body, request, context);
        var documents = candidates.Count == 0 ? null : ReadDocuments(exchange, body, request!["docs"]);
        if (documents is not null)
        {
            await RunFirstAcceptedAsync(exchange, format, candidates, documents, context);
        }
        else if (candidates is [.., { Inline: { } inline }])
        {
            // The cluster says what is wrong with the documents only once it has accepted the pipeline.
            using var refusal = await SimulateAsync(exchange, format, inline, request!["docs"]);
            await exchange.RelayAsync(refusal);
        }
        else
        {
            using var plain = await client.SendAsync(exchange.ToCluster(body.Whole), context.Cancellation);
            await exchange.RelayAsync(plain);
        }
    }

    /// <exception cref="ProxyException">There are too many documents.</exception>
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

    // The request is null if it cannot be read.
    private static (BodyFormat Format, MapValue? Request) ReadRequest(RequestTarget target, RequestBody body)
    {
        var format = body.Format;
        var bytes = body.Bytes;
        if (bytes.IsEmpty && target[SourceParameter] is { } source)
        {
            format = BodyFormats.Of(target[SourceTypeParameter]);
            bytes = Encoding.UTF8.GetBytes(source);
        }

        using (body.Measure())
        {
            return (format, format.TryRead(bytes));
        }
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

    // Returns no candidate if the cluster can run the simulation alone.
    private static async Task<List<Candidate>> FindCandidatesAsync(
        Exchange exchange,
        RequestBody body,
        MapValue request,
        IngestContext context
    )
    {
        try
        {
            var id = exchange.Target.Segments is [_, _, var idInPath, _] ? idInPath : exchange.Target["id"];
            if (id is null)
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

    private async Task RunFirstAcceptedAsync(
        Exchange exchange,
        BodyFormat format,
        List<Candidate> candidates,
        List<SimulatedDocument> documents,
        IngestContext context
    )
    {
        foreach (var candidate in candidates)
        {
            compiler.Compile(candidate.Pipeline).Check();

            // Before any parser runs, a simulation without the real sources has the cluster check the definition, the
            // documents' metadata and the caller's privilege.
            var emptyPipeline = new MapValue { [PipelineDefinition.ProcessorsKey] = new ListValue() };
            var withoutSources = new ListValue(
                documents.Select(document => document.ToRequest(StoredFormPlanner.RefusedSource()))
            );
            using var verdict = await SimulateAsync(
                exchange,
                format,
                candidate.Inline ?? emptyPipeline,
                withoutSources
            );
            if (verdict.Status == StatusCodes.Status200OK)
            {
                await RunAsync(exchange, format, candidate, documents, context, verdict);
                return;
            }

            var mayTryNext = verdict.Status == StatusCodes.Status400BadRequest && candidate != candidates[^1];
            if (!mayTryNext)
            {
                await exchange.RelayAsync(verdict);
                return;
            }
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
        // A verbose answer from the cluster would show the guard, so a verbose simulation runs wholly in the proxy.
        var pipeline = candidate.Pipeline;
        var verbose = exchange.Target.IsOn("verbose");
        var leavesTailToCluster = candidate.Part == ProxyPart.Head && pipeline.Tail.Count > 0 && !verbose;
        var marker = leavesTailToCluster ? pipeline.Split!.Marker : null;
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

    /// <param name="Pipeline">The pipeline to simulate.</param>
    /// <param name="Part">How much of the pipeline runs in the proxy.</param>
    /// <param name="Inline">The stored form of an inline pipeline. Null for a pipeline that the cluster holds.</param>
    private sealed record Candidate(StoredPipeline Pipeline, ProxyPart Part, MapValue? Inline);
}
