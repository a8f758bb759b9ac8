using IngestProxy.Cluster;
using IngestProxy.Requests;
using IngestProxy.Writes;
using IngestProxy.Writes.Items;
using IngestProxy.Writes.Singles;

namespace IngestProxy.Routes;

/// <summary>Handles a single <c>_update</c>.</summary>
internal sealed class UpdateRoute(WritePath path, ClusterClient client, BodyReader bodies) : IWritingRoute
{
    public string Name => "Update";

    public async Task HandleAsync(Exchange exchange)
    {
        using var body = await bodies.ReadAsync(exchange);
        using var request = new SingleRequest(exchange, body, WriteAction.Update, client);
        await path.HandleAsync(request);
    }
}
