using IngestProxy.Cluster;
using IngestProxy.Hosting;
using IngestProxy.Http;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Routes;

/// <summary><c>/_proxy/health/live</c> and <c>/_proxy/health/ready</c>. Neither needs credentials.</summary>
internal sealed class HealthRoutes(ClusterClient client, Drain drain)
{
    private static readonly TimeSpan ProbeTimeout = TimeSpan.FromSeconds(3);

    private readonly SharedLookup<bool, string?> _probes = new();

    public async Task HandleAsync(Exchange exchange)
    {
        var problem = (exchange.Context.Request.Method, exchange.Target.Segments) switch
        {
            ("GET" or "HEAD", [_, "health", "live"]) => null,
            ("GET" or "HEAD", [_, "health", "ready"]) when drain.HasBegun => "ingest-proxy is shutting down",
            ("GET" or "HEAD", [_, "health", "ready"]) => await _probes.GetAsync(true, exchange.ArrivedAt, ProbeAsync),
            _ => throw new ProxyException(StatusCodes.Status404NotFound, "resource_not_found_exception", "ingest-proxy has no such route"),
        };
        await (problem is null
            ? exchange.AnswerAsync(StatusCodes.Status200OK, new MapValue { ["status"] = "up" })
            : exchange.AnswerAsync(StatusCodes.Status503ServiceUnavailable, new MapValue { ["status"] = "down", ["reason"] = problem }));
    }

    // A cluster that asks for credentials is up.
    private async Task<string?> ProbeAsync()
    {
        using var deadline = new CancellationTokenSource(ProbeTimeout);
        try
        {
            using var response = await client.SendAsync(new ClusterRequest(HttpMethod.Head, new RequestTarget("/"), []), deadline.Token);
            return response.Status < 500 ? null : $"the cluster answers with status {response.Status}";
        }
        catch (ProxyException fault)
        {
            return fault.Message;
        }
        catch (OperationCanceledException)
        {
            return $"the cluster did not answer within {ProbeTimeout:c}";
        }
    }
}
