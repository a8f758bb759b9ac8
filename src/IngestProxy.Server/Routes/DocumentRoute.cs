using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Requests;
using IngestProxy.Writes;
using IngestProxy.Writes.Items;
using IngestProxy.Writes.Singles;

namespace IngestProxy.Routes;

/// <summary>Handles <c>_doc</c> and <c>_create</c>, which write one document.</summary>
internal sealed class DocumentRoute(WritePath path, ClusterClient client, BodyReader bodies) : IWritingRoute
{
    public string Name => "Document";

    public async Task HandleAsync(Exchange exchange)
    {
        using var body = await bodies.ReadAsync(exchange);
        using var request = new SingleRequest(exchange, body, WriteAction.Index, client);

        // The cluster says in its own words that a body is missing, or has an unknown content type.
        var isNoDocument = body.Format == BodyFormat.Unknown || body.Bytes.IsEmpty;
        await (isNoDocument ? exchange.ForwardAsync(body.Whole, client) : path.HandleAsync(request));
    }
}
