using IngestProxy.Capacity;
using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Requests;
using IngestProxy.Settings;
using IngestProxy.Writes;
using IngestProxy.Writes.Bulks;
using IngestProxy.Writes.Items;

namespace IngestProxy.Routes;

/// <summary>Handles <c>_bulk</c>.</summary>
internal sealed class BulkRoute(
    WritePath path,
    WritePlanners planners,
    ClusterClient client,
    BodyReader bodies,
    MemoryBudget memory,
    RequestOptions limits
) : IWritingRoute
{
    // The memory of an item and its answer as objects, divided between the item's two lines.
    private const int BytesPerLine = 128;

    // A list of items up to this size costs no more than its connection does, so it never waits behind larger ones.
    private const int FreeBytes = 64 << 10;

    public string Name => "Bulk";

    public async Task HandleAsync(Exchange exchange)
    {
        using var body = await bodies.ReadAsync(exchange);
        var listBytes = Math.Min(body.Bytes.Span.Count((byte)'\n'), 2L * limits.MaxItems) * BytesPerLine;
        using var lease = listBytes > FreeBytes ? await memory.Items.LeaseAsync(listBytes) : null;

        var items = body.Format == BodyFormat.Json ? BulkFraming.Split(body.Bytes, exchange.Target, limits) : null;
        if (items is not { Count: > 0 })
        {
            await ForwardUnreadAsync(exchange, body);
            return;
        }

        foreach (var item in items.Where(item => Marker.IsIn(item.Source.Span)))
        {
            item.Outcome = new Failed(Marker.SentByClient());
        }

        using var request = new BulkRequest(exchange, body, items, client, memory.Bodies.NewLease());
        await path.HandleAsync(request);
    }

    // The cluster refuses a broken bulk in its own words. If it takes one that the proxy cannot read, the stored forms
    // still keep files out of the index.
    private async Task ForwardUnreadAsync(Exchange exchange, RequestBody body)
    {
        var destination = new Destination(BulkFraming.IndexOf(exchange.Target) ?? "", exchange.Target["pipeline"]);
        var isInUnreadableForm = body.IsLengthPrefixed || body.Format is not (BodyFormat.Json or BodyFormat.Unknown);
        if (isInUnreadableForm && await planners.Fresh(exchange).HasWorkAsync(destination, plan => plan.NeedsProxy))
        {
            throw body.IsLengthPrefixed ? BodyFormats.Unsupported("a length-prefixed bulk") : body.Format.Unsupported();
        }

        if (body.HasMarkerOnAnyLine())
        {
            throw Marker.SentByClient();
        }

        await exchange.ForwardAsync(body.Whole, client);
    }
}
