using System.Text;
using IngestProxy.Cluster;
using IngestProxy.Pipelines.Mappings;
using IngestProxy.Requests;

namespace IngestProxy.Routes;

/// <summary>The GETs whose answers hold mappings. Attachment fields are shown as they were written.</summary>
internal sealed class GetMappingsRoute(ClusterClient client, PassThrough passThrough) : IRoute
{
    private static readonly byte[] RecordKey = Encoding.ASCII.GetBytes($"\"{AttachmentRecord.Key}\"");

    public string Name => "GetMappings";

    public static Task ShowAsWrittenAsync(Exchange exchange, ClusterResponse response)
    {
        if (response is not { Status: StatusCodes.Status200OK, Json: { } answer }) return exchange.RelayAsync(response);

        var showsSettings = exchange.Target.Segments is not [.., "_mapping" or "_mappings"];
        MappingTranslator.Restore(answer, showsSettings, exchange.Target.IsOn("flat_settings"));
        return exchange.AnswerAsync(response.Status, answer, response);
    }

    public async Task HandleAsync(Exchange exchange)
    {
        var request = exchange.ToClusterForJson(null);
        using var response = await client.SendAsync(request, exchange.Context.RequestAborted);
        var isAsAsked = request.Target == exchange.Target && exchange.AcceptsJson;
        if (response.Body.Span.IndexOf(RecordKey) >= 0) await ShowAsWrittenAsync(exchange, response);
        else if (isAsAsked) await exchange.RelayAsync(response);
        else await passThrough.ForwardAsync(exchange); // Nothing here is ours, so the cluster can filter and format it.
    }
}
