using System.Text;
using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines.Mappings;
using IngestProxy.Requests;

namespace IngestProxy.Routes;

/// <summary>Handles the GETs whose answers hold mappings, and shows attachment fields as they were written.</summary>
internal sealed class GetMappingsRoute(ClusterClient client) : IRoute
{
    private const string RecordPath = $"**.{AttachmentRecord.MetaKey}.{AttachmentRecord.Key}";

    private static readonly byte[] RecordKey = Encoding.ASCII.GetBytes(AttachmentRecord.Key);

    public string Name => "GetMappings";

    public static Task ShowAsWrittenAsync(Exchange exchange, ClusterResponse response)
    {
        if (response is not { Status: StatusCodes.Status200OK, Json: { } answer })
        {
            return exchange.RelayAsync(response);
        }

        var showsSettings = exchange.Target.Segments is not [.., "_mapping" or "_mappings"];
        MappingTranslator.Restore(answer, showsSettings, exchange.Target.IsOn("flat_settings"));
        return exchange.AnswerAsync(response.Status, answer, response);
    }

    public async Task HandleAsync(Exchange exchange)
    {
        // 1. Ask as the caller did, but keep the record of attachment fields from being filtered out. Most mappings
        // have no record.
        var filter = exchange.Target[FilterPath.Parameter];
        var aborted = exchange.Context.RequestAborted;
        var mustFilterHere = FilterPath.HasExclusion(filter);
        var request = mustFilterHere ? exchange.ToClusterForJson(null) : exchange.ToCluster(null);
        var widened = FilterPath.Widened(filter, RecordPath);
        using var response = await client.SendAsync(
            request with
            {
                Target = request.Target.With(FilterPath.Parameter, widened),
            },
            aborted
        );

        var hasRecord = response.Body.Span.IndexOf(RecordKey) >= 0;
        if (!hasRecord && !mustFilterHere)
        {
            await exchange.RelayAsync(response);
            return;
        }

        // 2. Restoring the attachment fields needs the whole mapping, as JSON, so ask again unless the answer has it.
        var isEnough = !hasRecord || (widened is null && response.Json is not null);
        using var whole = isEnough ? null : await client.SendAsync(exchange.ToClusterForJson(null), aborted);
        await ShowAsWrittenAsync(exchange, whole ?? response);
    }
}
