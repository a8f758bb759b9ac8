using System.Diagnostics;
using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines.Chains;
using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Requests;

namespace IngestProxy.Writes;

/// <summary><c>_bulk</c>: read, resolve pipelines, run the heads, forward, merge the answer.</summary>
internal sealed class BulkWrite(EnricherFactory enrichers, ClusterClient client, SpoolSpace space)
{
    public async Task HandleAsync(Exchange exchange)
    {
        using var body = await RequestBody.ReadAsync(exchange.Context.Request, space);
        var (index, pipeline) = (exchange.Target.Segments is [var named, _] ? named : null, exchange.Target["pipeline"]);
        if ((body.Format == BodyFormat.Json ? BulkFraming.Split(body.Bytes, index, pipeline) : null) is not { Count: > 0 } items)
        {
            await ForwardUnreadAsync(exchange, body, new ChainStart(index ?? "", pipeline));
            return;
        }

        if (Marker.MayBeIn(body.Bytes.Span))
        {
            foreach (var item in items.Where(item => Marker.IsIn(item.Source.Span))) item.Outcome = new Failed(Marker.SentByClient());
        }

        try
        {
            await WriteAsync(exchange, body, items);
        }
        finally
        {
            foreach (var item in items) (item.Outcome as Enriched)?.Source.Dispose();
        }
    }

    // The cluster refuses a broken bulk in its own words. If it takes one that the proxy cannot read, the stored forms protect.
    private async Task ForwardUnreadAsync(Exchange exchange, RequestBody body, ChainStart start)
    {
        var unreadable = body.IsLengthPrefixed || body.Format is not (BodyFormat.Json or BodyFormat.Unknown);
        if (unreadable && await enrichers.For(exchange, body).NeedsProxyAsync(start))
        {
            throw body.IsLengthPrefixed ? BodyFormats.Unsupported("a length-prefixed bulk") : body.Format.Unsupported();
        }

        if (body.HasMarkerOnAnyLine()) throw Marker.SentByClient();
        using var response = await client.SendAsync(exchange.ToCluster(body.Whole), CancellationToken.None);
        await exchange.RelayAsync(response);
    }

    private async Task WriteAsync(Exchange exchange, RequestBody body, List<BulkItem> items)
    {
        var began = Stopwatch.GetTimestamp();
        await BulkEnrichment.RunAsync(items, enrichers.For(exchange, body, TailsFor(exchange, items)), exchange.Target);
        var untouched = items.TrueForAll(item => item.Outcome is null);
        var headTime = untouched ? default(TimeSpan?) : Stopwatch.GetElapsedTime(began);

        // A filter could hide a refusal, so it is the proxy that filters.
        var asItCame = untouched && exchange.Target[FilterPath.Parameter] is null;
        using var response = asItCame
            ? await client.SendAsync(exchange.ToCluster(body.Whole), CancellationToken.None)
            : await new BulkSender(client, exchange).SendAsync(items);
        var refused = response is not null && (StandIns.IsRefusal(response.Body.Span) || MappingRefusal.MayBeIn(response.Body.Span));

        // A data stream's failure store takes a refused document in, and nothing can be redone.
        if (response is { UsedFailureStore: true }) enrichers.Plain.Clear();
        if (response is not null && ((asItCame && !refused) || !BulkAnswer.Distribute(response, items)))
        {
            await exchange.RelayAsync(response);
            return;
        }

        using var redone = refused ? await RedoAsync(exchange, items) : null;
        await exchange.AnswerAsync(StatusCodes.Status200OK, BulkAnswer.Merge(response?.Json, items, headTime, exchange), response);
    }

    // An update's default pipeline cannot simply be switched off, so it is spared the way round that.
    private static TailsLeft TailsFor(Exchange exchange, List<BulkItem> items) =>
        exchange.Target.IsOn("list_executed_pipelines")
        || items.Exists(item => item.Action == "update" || item.ActionLine.Span.IndexOf("list_executed_pipelines"u8) >= 0)
            ? TailsLeft.All
            : TailsLeft.WithSteps;

    // A refused item met a pipeline or a field that the proxy did not know of. It is done once more, from its original source.
    private async Task<ClusterResponse?> RedoAsync(Exchange exchange, List<BulkItem> items)
    {
        var enricher = enrichers.ForRedo(exchange);
        var refused = await BulkAnswer.TakeRefusedAsync(items, exchange, enricher);

        // The other items are written, so whatever goes wrong now is told item by item.
        ProxyException failure;
        try
        {
            if (refused.Count > 0) await BulkEnrichment.RunAsync(refused, enricher, exchange.Target);
            refused.RemoveAll(item => item.Outcome is null);
            var response = await new BulkSender(client, exchange).SendAsync(refused);
            if (response is null || BulkAnswer.Distribute(response, refused)) return response;
            using (response) failure = new ProxyException(response.Status, response.ErrorType, response.Reason);
        }
        catch (ProxyException fault)
        {
            failure = fault;
        }

        foreach (var item in refused.Where(item => item.IsForwarded)) item.Answer = item.AnswerWith(failure.ToIngestException(), exchange);
        return null;
    }
}
