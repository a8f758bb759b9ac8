using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Lookups;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;
using IngestProxy.Telemetry;
using IngestProxy.Writes;
using Microsoft.AspNetCore.Connections;

namespace IngestProxy.Routes;

/// <summary>Hands each request to its route, and turns every failure into an error in the cluster's shape.</summary>
internal sealed class Router(
    PassThrough passThrough,
    SingleWrite single,
    UpdateWrite update,
    BulkWrite bulk,
    PipelineRoutes pipelines,
    SimulateRoute simulate,
    MappingRoutes mappings,
    NodesRoute nodes,
    CatPluginsRoute catPlugins,
    HealthRoutes health,
    PlainWriteCache plainWrites,
    UpstreamHandler upstream,
    Drain drain,
    ILogger<Router> logger)
{
    public async Task HandleAsync(HttpContext context)
    {
        var exchange = new Exchange(context, upstream);
        var route = RouteTable.Classify(context.Request.Method, exchange.Target);
        if (route is Route.Change or Route.PutPipeline or Route.Define or Route.PutMapping) plainWrites.ClearWhenAnswered(context.Response);
        if (drain.HasBegun) context.Response.OnStarting(CloseConnection, context.Response);
        using var span = route == Route.Own ? null : ProxyTraces.StartRequest(context.Request, route.ToString());
        try
        {
            await (route switch
            {
                Route.Document => single.HandleAsync(exchange),
                Route.Update => update.HandleAsync(exchange),
                Route.Bulk => bulk.HandleAsync(exchange),
                Route.PutPipeline => pipelines.PutAsync(exchange),
                Route.GetPipelines => pipelines.GetAsync(exchange),
                Route.Simulate => simulate.HandleAsync(exchange),
                Route.Define => mappings.DefineAsync(exchange),
                Route.PutMapping => mappings.ExtendAsync(exchange),
                Route.GetMappings => mappings.GetAsync(exchange),
                Route.Nodes => nodes.HandleAsync(exchange),
                Route.CatPlugins => catPlugins.HandleAsync(exchange),
                Route.Own => health.HandleAsync(exchange),
                _ => passThrough.HandleAsync(exchange),
            });
        }
        catch (Exception fault) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            await exchange.FailAsync(Explain(fault, route.ToString()));
        }
        finally
        {
            var hasLeft = context.RequestAborted.IsCancellationRequested && !context.Response.HasStarted;
            var status = hasLeft ? StatusCodes.Status499ClientClosedRequest : context.Response.StatusCode;
            span?.SetHttpStatus(status);
            ProxyMetrics.CountRequest(route.ToString(), status);
        }
    }

    // So that a client that keeps its connection moves to another proxy before this one stops listening.
    private static Task CloseConnection(object response)
    {
        ((HttpResponse)response).Headers.Connection = "close";
        return Task.CompletedTask;
    }

    private IngestException Explain(Exception fault, string route)
    {
        if (fault is BadHttpRequestException or ConnectionResetException)
        {
            return IngestException.Parse($"the request did not arrive whole: {fault.Message}");
        }

        if (Errors.Of(fault) is { } error)
        {
            // A document's own errors may quote it, and are the caller's business.
            if (fault is not IngestException && error.Status >= StatusCodes.Status429TooManyRequests)
            {
                logger.RequestNotServed(route, error.Status, error.Message);
            }

            return error;
        }

        logger.RequestCrashed(fault, route);
        return new IngestException("exception", "ingest-proxy failed unexpectedly; its log has the details")
        {
            Status = StatusCodes.Status500InternalServerError,
        };
    }
}
