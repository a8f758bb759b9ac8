using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines.Chains;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;
using IngestProxy.Settings;

namespace IngestProxy.Writes;

/// <summary><c>_doc</c> and <c>_create</c>: one document.</summary>
internal sealed class SingleWrite(EnricherFactory enrichers, ClusterClient client, RequestOptions options)
{
    public async Task HandleAsync(Exchange exchange)
    {
        using var body = await RequestBody.ReadAsync(exchange.Context.Request, options);
        if (Marker.IsIn(body.Bytes.Span)) throw Marker.SentByClient();

        using var first = await TryEnrichedAsync(exchange, body, enrichers.For(exchange))
            ?? await client.SendAsync(exchange.ToCluster(body.Whole), CancellationToken.None);
        using var second = first.Status >= 400 && StandIns.IsRefusal(first.Body.Span)
            ? await TryEnrichedAsync(exchange, body, enrichers.ForRedo(exchange))
            : null;
        await exchange.RelayAsync(second ?? first);
    }

    // Null if the document does not need the proxy.
    private async Task<ClusterResponse?> TryEnrichedAsync(Exchange exchange, RequestBody body, Enricher enricher)
    {
        var target = exchange.Target;
        var (index, id) = (target.Segments[0], target.Segments.ElementAtOrDefault(2));
        var start = new ChainStart(index, target["pipeline"]);
        if (!body.IsJson || body.Bytes.IsEmpty || !await enricher.NeedsProxyAsync(start)) return null;

        var metadata = WriteMetadata.Read(name => name switch { MetadataKeys.Index => index, MetadataKeys.Id => id, _ => target[name] });
        var outcome = await enricher.EnrichAsync(start, metadata, body.Bytes);
        if (outcome is not Enriched enriched) throw ((Failed)outcome).Error;

        using (enriched.Source)
        {
            var request = Redirect(exchange.ToCluster(enriched.Source), metadata, enriched.Metadata);
            return await client.SendAsync(request with { Target = request.Target.With("pipeline", enriched.Pipeline) }, CancellationToken.None);
        }
    }

    // Sends the document where the steps said.
    private static ClusterRequest Redirect(ClusterRequest request, MapValue before, MapValue after)
    {
        var target = request.Target;
        var moved = false;
        foreach (var (parameter, value) in WriteMetadata.Changes(before, after))
        {
            if (parameter is MetadataKeys.Index or MetadataKeys.Id) moved = true;
            else target = target.With(parameter, value?.AsText() ?? value?.ToString());
        }

        if (!moved) return request with { Target = target };

        // A write without an id may only create, and that holds for the id that a step gives it too.
        if (target.Segments is [_, "_create", _] or [_, "_doc"] && target["op_type"] is null) target = target.With("op_type", "create");
        var index = after[MetadataKeys.Index]!.AsText()!;
        var path = after[MetadataKeys.Id]?.AsText() is { } id ? RequestTarget.PathOf(index, "_doc", id) : RequestTarget.PathOf(index, "_doc");
        return request with { Method = HttpMethod.Post, Target = target.WithPath(path) };
    }
}
