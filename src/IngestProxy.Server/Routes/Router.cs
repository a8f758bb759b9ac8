using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Lookups;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;
using IngestProxy.Settings;
using IngestProxy.Telemetry;

namespace IngestProxy.Routes;

/// <summary>Hands each request to its route, and turns every failure into an error in the cluster's shape.</summary>
internal sealed class Router(
    RouteTable routes,
    RecentPlans recentPlans,
    UpstreamHandler upstream,
    CorsHeaders cors,
    Drain drain,
    RequestOptions options,
    ILogger<Router> logger
)
{
    public async Task HandleAsync(HttpContext context)
    {
        var exchange = new Exchange(context, upstream, cors, options.IdleTimeout);
        var route = routes.Find(context.Request.Method, exchange.Target);
        if (route.ChangesPlans)
        {
            recentPlans.ClearWhenAnswered(context.Response);
        }

        if (drain.HasBegun)
        {
            context.Response.OnStarting(CloseConnection, context.Response);
        }

        using var span = route is HealthRoute ? null : ProxyTraces.StartRequest(context.Request, route.Name);
        using var disconnect = new DisconnectWatch(context, route.TimeAfterClientLeaves(exchange));
        try
        {
            if (upstream.Loops.HasPassedHere(context.Request))
            {
                throw LoopGuard.Error();
            }

            await route.HandleAsync(exchange);
        }
        catch (Exception fault) when (!context.Response.HasStarted)
        {
            await FailAsync(exchange, fault, route.Name);
        }
        finally
        {
            var status = disconnect.LeftBeforeAnswer
                ? StatusCodes.Status499ClientClosedRequest
                : context.Response.StatusCode;
            span?.SetHttpStatus(status);
            ProxyMetrics.CountRequest(route.Name, status);
        }
    }

    // During a shutdown, closing each connection makes its client move to another proxy before this one stops
    // listening.
    private static Task CloseConnection(object response)
    {
        ((HttpResponse)response).Headers.Connection = "close";
        return Task.CompletedTask;
    }

    private async Task FailAsync(Exchange exchange, Exception fault, string route)
    {
        if (fault is CallerRefusedException refused)
        {
            using var refusal = refused.Refusal;
            await exchange.RelayAsync(refusal);
            return;
        }

        if (fault is UploadCutOffException)
        {
            logger.UploadCutOff(route);
            await exchange.FailAsync(IngestException.Parse($"the request did not arrive whole: {fault.Message}"));
            return;
        }

        var isOnlyAborted =
            fault is OperationCanceledException && exchange.Context.RequestAborted.IsCancellationRequested;
        if (!isOnlyAborted)
        {
            await exchange.FailAsync(Explain(fault, route));
        }
    }

    private IngestException Explain(Exception fault, string route)
    {
        if (Errors.Of(fault) is not { } error)
        {
            logger.RequestCrashed(fault, route);
            return new IngestException("exception", "ingest-proxy failed unexpectedly; its log has the details")
            {
                Status = StatusCodes.Status500InternalServerError,
            };
        }

        // A document's own errors are not logged: they may quote the document, and concern only the caller.
        var concernsOperator = fault is not IngestException && error.Status is 408 or >= 429;
        if (concernsOperator)
        {
            logger.RequestNotServed(route, error.Status, error.Message);
        }

        return error;
    }
}
