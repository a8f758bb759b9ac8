using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;

namespace IngestProxy.Writes;

/// <summary>
/// A single <c>_update</c>. Its index's pipelines see the merged document, which only the cluster has, so only its attachment
/// fields are filled. If a pipeline refuses it for holding a file, the proxy does what the cluster did: read, merge, and write unless
/// it has changed.
/// </summary>
internal sealed class UpdateWrite(EnricherFactory enrichers, SingleWrite single, ClusterClient client, SpoolSpace space)
{
    private static readonly string[] WriteParameters =
        ["routing", "refresh", "timeout", "wait_for_active_shards", "require_alias", "error_trace"];

    public async Task HandleAsync(Exchange exchange)
    {
        using var body = await RequestBody.ReadAsync(exchange.Context.Request, space);
        if (body.HasMarker()) throw Marker.SentByClient();

        var (index, enricher) = (exchange.Target.Segments[0], enrichers.For(exchange, body));
        var record = await enricher.TryFindAttachmentsAsync(index);
        using var first = await SendAsync(exchange, body, enricher, record);
        var learned = record is null && first.MayBeMappingRefusal ? await enrichers.ForRedo(exchange).TryFindAttachmentsAsync(index) : null;
        using var second = learned is null ? null : await SendAsync(exchange, body, enricher, learned);
        var response = second ?? first;
        if (!response.IsRefusal || !await TryRedoAsync(exchange, body)) await exchange.RelayAsync(response);
    }

    private async Task<ClusterResponse> SendAsync(Exchange exchange, RequestBody body, Enricher enricher, AttachmentRecord? record)
    {
        var update = record is not null && body.Format.TryRead(body.Bytes) is { } read ? new UpdateBody(read) : null;
        if (update is not null) await enricher.FillAsync(update, record!);
        using var filled = update is null ? null : body.Format.Write(update.Body);
        return await client.SendAsync(exchange.ToCluster(filled ?? body.Whole), CancellationToken.None);
    }

    // False if the refusal stands.
    private async Task<bool> TryRedoAsync(Exchange exchange, RequestBody body)
    {
        var (enricher, target) = (enrichers.ForRedo(exchange), exchange.Target);
        var start = new ChainStart(target.Segments[0], null);
        if (!await enricher.NeedsProxyAsync(start)) return false;

        var update = new UpdateBody(body.Format.Read(body.Bytes));
        var path = new RequestTarget(RequestTarget.PathOf(target.Segments[0], "_doc", target.Segments[2]));
        var request = exchange.ToClusterForJson(null);
        for (var retries = int.TryParse(target["retry_on_conflict"], out var given) ? given : 0; ; retries--)
        {
            using var current = await client.LookUpAsync(
                request with { Method = HttpMethod.Get, Target = path.With("routing", target["routing"]) });
            if (current.Status is not (200 or 404))
            {
                await exchange.RelayAsync(current);
                return true;
            }

            var found = current.Status == 200 ? current.Json : null;
            if (update.Result(found?["_source"] as MapValue) is not { } merged) return false;

            var write = WriteOver(found, path, target, update);
            var metadata = WriteMetadata.Read(write);
            using var written = await single.ForwardAsync(
                request with { Method = HttpMethod.Put, Target = write },
                await enricher.EnrichAsync(start, metadata, body.Format, merged.Copy));
            if (written?.Status == StatusCodes.Status409Conflict && retries > 0) continue;

            await AnswerAsync(exchange, written, SourceFilter.Of(update.Body["_source"], target)?.Apply(merged), metadata);
            return true;
        }
    }

    // The write that succeeds only while the document is as it was found. The caller's own condition has just been met, and still decides.
    private static RequestTarget WriteOver(MapValue? found, RequestTarget path, RequestTarget asked, UpdateBody update)
    {
        var write = WriteParameters.Aggregate(path, (parameters, name) => parameters.With(name, asked[name]));
        if (found is null) return write.With("op_type", "create");

        string? Condition(string name, string current) => asked[name] ?? (update.Body[name] ?? found[current])?.ToString();
        return write
            .With("routing", asked["routing"] ?? found["_routing"]?.AsText())
            .With("if_seq_no", Condition("if_seq_no", "_seq_no"))
            .With("if_primary_term", Condition("if_primary_term", "_primary_term"));
    }

    private static Task AnswerAsync(Exchange exchange, ClusterResponse? written, Value? source, MapValue metadata)
    {
        if (written is null) return exchange.AnswerAsync(StatusCodes.Status200OK, Dropped.Answer(metadata));
        if (written is not { Status: < 300, Json: { } answer }) return exchange.RelayAsync(written);

        answer["get"] = source is null ? null : new MapValue
        {
            ["_seq_no"] = answer["_seq_no"],
            ["_primary_term"] = answer["_primary_term"],
            ["found"] = true,
            ["_source"] = source,
        };
        return exchange.AnswerAsync(written.Status, answer, written);
    }
}
