using System.Net;
using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Requests;
using Yarp.ReverseProxy.Forwarder;

namespace IngestProxy.Routes;

/// <summary>Streams a request to the cluster and its answer back, with the raw path and query.</summary>
internal sealed class PassThrough(IHttpForwarder forwarder, ClusterClient client)
{
    private static readonly ForwarderRequestConfig Config = new()
    {
        Version = HttpVersion.Version11,
        VersionPolicy = HttpVersionPolicy.RequestVersionExact,

        // A force merge or a reindex says nothing for hours. Its client decides when to give up.
        ActivityTimeout = Timeout.InfiniteTimeSpan,
    };

    public async Task ForwardAsync(Exchange exchange)
    {
        var context = exchange.Context;
        var error = await forwarder.SendAsync(context, UpstreamHandler.Placeholder, client.Invoker, Config, new RawTarget(exchange.Target));
        var canStillAnswer = error != ForwarderError.None && !context.Response.HasStarted;
        if (!canStillAnswer || context.GetForwarderErrorFeature()?.Exception is not { } fault) return;
        if (error == ForwarderError.RequestBodyClient) throw new UploadCutOffException(fault);
        if (context.Response.StatusCode < StatusCodes.Status500InternalServerError) return;

        context.Response.Clear();
        throw ProxyException.ClusterUnreachable(fault);
    }

    private sealed class RawTarget(RequestTarget target) : HttpTransformer
    {
        public override async ValueTask TransformRequestAsync(
            HttpContext httpContext, HttpRequestMessage proxyRequest, string destinationPrefix, CancellationToken cancellationToken)
        {
            await base.TransformRequestAsync(httpContext, proxyRequest, destinationPrefix, cancellationToken);
            proxyRequest.RequestUri = UpstreamHandler.UriFor(target);
            proxyRequest.Headers.Host = null;

            // With this header, .NET's handler repeats a request whose connection ends before the answer.
            proxyRequest.Headers.Remove("Expect");
        }
    }
}
