using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Requests;

namespace IngestProxy.Writes;

/// <summary><c>_doc</c> and <c>_create</c>: one document.</summary>
internal sealed class SingleWrite(EnricherFactory enrichers, ClusterClient client, SpoolSpace space)
{
    public async Task HandleAsync(Exchange exchange)
    {
        using var body = await RequestBody.ReadAsync(exchange.Context.Request, space);
        if (body.HasMarker()) throw Marker.SentByClient();

        var start = new ChainStart(exchange.Target.Segments[0], exchange.Target["pipeline"]);
        var readable = body is { Format: not BodyFormat.Unknown, Bytes.IsEmpty: false };
        var enricher = enrichers.For(exchange, body);
        Outcome? outcome = null;
        using var first = readable && await enricher.NeedsProxyAsync(start)
            ? await WriteAsync(enricher)
            : await client.SendAsync(exchange.ToCluster(body.Whole), CancellationToken.None);

        if (first is { UsedFailureStore: true }) enrichers.Plain.Clear();
        var redo = first is { IsRefusal: true } or { MayBeMappingRefusal: true } ? enrichers.ForRedo(exchange) : null;
        var isRedone = redo is not null && await redo.NeedsProxyAsync(start);
        using var second = isRedone ? await WriteAsync(redo!) : null;
        if ((isRedone ? second : first) is { } response) await exchange.RelayAsync(response);
        else await exchange.AnswerAsync(StatusCodes.Status200OK, Dropped.Answer(outcome!.Metadata ?? WriteMetadata.Read(exchange.Target)));

        async Task<ClusterResponse?> WriteAsync(Enricher by)
        {
            outcome = await by.EnrichAsync(start, WriteMetadata.Read(exchange.Target), body.Format, () => body.Format.Read(body.Bytes));
            return await ForwardAsync(exchange.ToCluster(null), outcome);
        }
    }

    /// <summary>Sends an enriched document where its steps said.</summary>
    /// <param name="request">The write, as it would have gone without them.</param>
    /// <param name="outcome">What they made of it.</param>
    /// <returns>Null if it was dropped.</returns>
    public async Task<ClusterResponse?> ForwardAsync(ClusterRequest request, Outcome outcome)
    {
        if (outcome is Failed failed) throw failed.Error;
        if (outcome is not Enriched enriched) return null;

        using var source = enriched.Source;
        var target = enriched.Pipeline is null ? request.Target : request.Target.With("pipeline", enriched.Pipeline);
        var (index, id) = (target.Segments[0], target.Segments.ElementAtOrDefault(2));
        foreach (var (parameter, value) in enriched.Changes)
        {
            if (parameter == MetadataKeys.Index) index = value!.AsText()!;
            else if (parameter == MetadataKeys.Id) id = value?.AsText();
            else if (parameter != "dynamic_templates") target = target.With(parameter, value?.AsText() ?? value?.ToString());
        }

        if (enriched.Changes.Any(change => change.Parameter is MetadataKeys.Index or MetadataKeys.Id))
        {
            // A write without an id may only create, and that holds for the id that a step gives it too.
            if (WriteMetadata.Creates(target)) target = target.With("op_type", "create");
            target = target.WithPath(id is null ? RequestTarget.PathOf(index, "_doc") : RequestTarget.PathOf(index, "_doc", id));
            request = request with { Method = HttpMethod.Post };
        }

        return await client.SendAsync(request with { Target = target, Body = source }, CancellationToken.None);
    }
}
