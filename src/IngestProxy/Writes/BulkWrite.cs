using System.Diagnostics;
using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines.Chains;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;
using IngestProxy.Settings;

namespace IngestProxy.Writes;

/// <summary><c>_bulk</c>: read, resolve pipelines, run the heads, forward, merge the answer.</summary>
internal sealed class BulkWrite(EnricherFactory enrichers, ClusterClient client, RequestOptions options)
{
    public async Task HandleAsync(Exchange exchange)
    {
        using var body = await RequestBody.ReadAsync(exchange.Context.Request, options);
        var target = exchange.Target;
        var items = body.IsJson ? BulkFraming.Split(body.Bytes, target.Segments is [var index, _] ? index : null, target["pipeline"]) : null;
        var mayHaveMarker = Marker.MayBeIn(body.Bytes.Span);
        if (items is null or [])
        {
            if (mayHaveMarker) RefuseMarkers(body.Bytes.Span);
            using var verdict = await client.SendAsync(exchange.ToCluster(body.Whole), CancellationToken.None);
            await exchange.RelayAsync(verdict);
            return;
        }

        if (mayHaveMarker)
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

    private static void RefuseMarkers(ReadOnlySpan<byte> body)
    {
        foreach (var line in body.Split((byte)'\n'))
        {
            if (Marker.IsIn(body[line])) throw Marker.SentByClient();
        }
    }

    private static async Task EnrichAsync(List<BulkItem> items, Enricher enricher, RequestTarget target)
    {
        var open = items.FindAll(item => item is { RunsPipelines: true, Outcome: null });
        var starts = open.Select(item => item.Start).Distinct().ToList();
        var local = new bool[starts.Count];
        await Concurrently.ForEachAsync(starts.Count, async at => local[at] = await enricher.NeedsProxyAsync(starts[at]));

        HashSet<ChainStart> needed = [.. starts.Where((_, at) => local[at])];
        var ours = open.FindAll(item => needed.Contains(item.Start));
        await Concurrently.ForEachAsync(
            ours.Count, async at => ours[at].Outcome = await enricher.EnrichAsync(ours[at].Start, ours[at].ReadMetadata(target), ours[at].Source));
    }

    private async Task WriteAsync(Exchange exchange, RequestBody body, List<BulkItem> items)
    {
        var began = Stopwatch.GetTimestamp();
        await EnrichAsync(items, enrichers.For(exchange), exchange.Target);
        var untouched = items.TrueForAll(item => item.Outcome is null);
        var headTime = untouched ? default(TimeSpan?) : Stopwatch.GetElapsedTime(began);

        // A filter could hide a refusal, so it is the proxy that filters.
        var asItCame = untouched && exchange.Target[FilterPath.Parameter] is null;
        using var response = asItCame ? await client.SendAsync(exchange.ToCluster(body.Whole), CancellationToken.None) : await ForwardAsync(exchange, items);
        var refused = response is not null && StandIns.IsRefusal(response.Body.Span);
        if (response is not null && ((asItCame && !refused) || !BulkAnswer.Distribute(response, items)))
        {
            await exchange.RelayAsync(response);
            return;
        }

        using var redone = refused ? await RedoAsync(exchange, items) : null;
        await exchange.AnswerAsync(StatusCodes.Status200OK, BulkAnswer.Merge(response?.Json, items, headTime, exchange.Target), response);
    }

    // Null if no item is left for the cluster.
    private async Task<ClusterResponse?> ForwardAsync(Exchange exchange, List<BulkItem> items)
    {
        using var lines = new OutputBuffer();
        foreach (var item in items.Where(BulkAnswer.IsForwarded)) item.WriteTo(lines, exchange.Target);
        return lines.Length == 0 ? null : await client.SendAsync(exchange.ToClusterForJson(lines), CancellationToken.None);
    }

    // A refused item met a pipeline other than the one that the proxy knew. It is done once more, from its original source.
    private async Task<ClusterResponse?> RedoAsync(Exchange exchange, List<BulkItem> items)
    {
        var refused = BulkAnswer.TakeRefused(items, exchange.Target);

        // The other items are written, so whatever goes wrong now is told item by item.
        ProxyException failure;
        try
        {
            await EnrichAsync(refused, enrichers.ForRedo(exchange), exchange.Target);
            refused.RemoveAll(item => item.Outcome is null);
            var response = await ForwardAsync(exchange, refused);
            if (response is null || BulkAnswer.Distribute(response, refused)) return response;
            using (response) failure = new ProxyException(response.Status, response.Json?.Find("error", "type")?.AsText() ?? "exception", response.Reason);
        }
        catch (ProxyException fault)
        {
            failure = fault;
        }

        foreach (var item in refused.Where(BulkAnswer.IsForwarded)) item.Answer = item.AnswerWith(failure.Status, failure.ToIngestException().ToError(), exchange.Target);
        return null;
    }
}
