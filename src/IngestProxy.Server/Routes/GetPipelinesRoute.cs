using IngestProxy.Cluster;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;

namespace IngestProxy.Routes;

/// <summary>Shows each pipeline as it was written, and not in its stored form.</summary>
internal sealed class GetPipelinesRoute(ClusterClient client) : IRoute
{
    public string Name => "GetPipelines";

    public async Task HandleAsync(Exchange exchange)
    {
        using var response = await client.SendAsync(exchange.ToClusterForJson(null), exchange.Context.RequestAborted);
        if (response is not { Status: StatusCodes.Status200OK, Json: { } pipelines })
        {
            await exchange.RelayAsync(response);
            return;
        }

        foreach (var (id, stored) in pipelines.ToList())
        {
            if (stored is not MapValue definition)
            {
                continue;
            }

            pipelines[id] = StoredForm.Open(id, new PipelineDefinition(definition)).Original.Body;
        }

        await exchange.AnswerAsync(response.Status, pipelines, response);
    }
}
