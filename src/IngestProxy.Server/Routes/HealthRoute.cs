using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;

namespace IngestProxy.Routes;

/// <summary><c>/_proxy/health/live</c> and <c>/_proxy/health/ready</c>. Neither needs credentials.</summary>
internal sealed class HealthRoute(NodeChecks nodes, Drain drain) : IRoute
{
    public string Name => "Own";

    public async Task HandleAsync(Exchange exchange)
    {
        var problem = await FindProblemAsync(exchange);
        if (problem is null)
        {
            await exchange.AnswerAsync(StatusCodes.Status200OK, new MapValue { ["status"] = "up" });
            return;
        }

        var answer = new MapValue { ["status"] = "down", ["reason"] = problem };
        await exchange.AnswerAsync(StatusCodes.Status503ServiceUnavailable, answer);
    }

    // This route also gets every request under /_proxy that no other route takes.
    private async ValueTask<string?> FindProblemAsync(Exchange exchange) =>
        (exchange.Context.Request.Method, exchange.Target.Segments) switch
        {
            ("GET" or "HEAD", [_, "health", "live"]) => null,
            ("GET" or "HEAD", [_, "health", "ready"]) when drain.HasBegun => "ingest-proxy is shutting down",
            ("GET" or "HEAD", [_, "health", "ready"]) => await nodes.FindProblemAsync(exchange.ArrivedAt),
            (_, [_, "upload" or "extract", ..]) => throw new ProxyException(
                StatusCodes.Status405MethodNotAllowed,
                "illegal_argument_exception",
                "a file is sent with PUT /_proxy/upload/{index}/{id}, "
                    + "POST /_proxy/upload/{index} or POST /_proxy/extract"
            ),
            _ => throw new ProxyException(
                StatusCodes.Status404NotFound,
                "resource_not_found_exception",
                "ingest-proxy has no such route"
            ),
        };
}
