using IngestProxy.Capacity;
using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;
using IngestProxy.Telemetry;

namespace IngestProxy.Routes;

/// <summary>
/// <c>/_proxy/extract</c>: answers with what <c>attachment</c> would write for a file, and stores nothing.
/// </summary>
internal sealed class ExtractRoute(
    ClusterClient client,
    IngestContextFactory contexts,
    BodyReader bodies,
    MemoryBudget memory,
    PipelineOptions options,
    ILogger<ExtractRoute> logger
) : IRoute
{
    private static readonly byte[] EmptySimulation =
        """{"pipeline":{"processors":[]},"docs":[{"_source":{}}]}"""u8.ToArray();

    public string Name => "Extract";

    public async Task HandleAsync(Exchange exchange)
    {
        var contentType = exchange.Context.Request.ContentType;
        var call = new ExtractCall(exchange.Target, exchange.Context.Request.Headers);

        // The request's content type is the file's, and must not decide the format of the answer.
        exchange.TreatAsJsonRequest(exchange.Target);
        await DemandRightToSimulateAsync(exchange);
        var step = call.CreateStep();

        using var body = await bodies.ReadAsync(exchange);
        var form = await FileForm.ReadAsync(body.Bytes, contentType, exchange.Warn);
        using var results = await SimulationMemory.ReserveAsync(memory.Sources, documents: 1, options);
        using var report = new DocumentReport(logger, index: "", id: null) { IsSilent = true };
        var document = new IngestDocument(call.SourceFor(form), new MapValue()) { Observer = report };
        var context = contexts.Create(exchange.Caller, exchange.ArrivedAt, exchange.Context.RequestAborted);
        try
        {
            document.EnterPipeline(ExtractCall.PipelineId, isOpenSearch: false);
            await context.RunMeasuredAsync(step, document);
            results.Add(context.BudgetOf(document).UsedBytes);
        }
        finally
        {
            document.Budget?.Release();
        }

        await AnswerAsync(exchange, call, ExtractCall.ResultIn(document.Source));
    }

    private static Task AnswerAsync(Exchange exchange, ExtractCall call, MapValue result)
    {
        if (call.TextForm is not { } text)
        {
            return exchange.AnswerAsync(StatusCodes.Status200OK, result);
        }

        if (result["truncated"] == BoolValue.True)
        {
            exchange.Warn("a limit has cut the text short; see indexed_chars");
        }

        if (result["gaps"] is ListValue gaps)
        {
            exchange.Warn($"the file was not read whole: {string.Join(", ", gaps.Strings())}");
        }

        return exchange.AnswerTextAsync(result[text.Property]?.AsText() ?? "", basis: null, text.MediaType);
    }

    // This route needs the right to simulate a pipeline, because a caller with that right can already have any file
    // read.
    private async Task DemandRightToSimulateAsync(Exchange exchange)
    {
        using var body = new OutputBuffer();
        body.Append(EmptySimulation);
        var request = exchange.ToClusterForJson(body) with
        {
            Method = HttpMethod.Post,
            Target = new RequestTarget("/_ingest/pipeline/_simulate"),
        };
        var answer = await client.SendAsync(request, exchange.Context.RequestAborted);
        if (answer.Status != StatusCodes.Status200OK)
        {
            throw new CallerRefusedException(answer);
        }

        answer.Dispose();
    }
}
