using System.Net;
using System.Security.Cryptography;
using IngestProxy.Cluster;
using IngestProxy.Extraction.Input;
using IngestProxy.Http;
using IngestProxy.Requests;
using Microsoft.Net.Http.Headers;
using Yarp.ReverseProxy.Forwarder;

namespace IngestProxy.Routes;

/// <summary>Streams a request to the cluster and its answer back, with the raw path and query.</summary>
internal sealed class PassThrough(
    IHttpForwarder forwarder,
    ClusterClient client,
    UpstreamHandler upstream,
    BodyReader bodies
)
{
    private static readonly ForwarderRequestConfig Config = new()
    {
        Version = HttpVersion.Version11,
        VersionPolicy = HttpVersionPolicy.RequestVersionExact,

        // A force merge or a reindex can send nothing for hours, so its client decides when to give up.
        ActivityTimeout = Timeout.InfiniteTimeSpan,
    };

    public Task ForwardAsync(Exchange exchange) =>
        upstream.Signer is null ? StreamAsync(exchange, bodyHash: null) : ReadAndStreamAsync(exchange);

    // An AWS signature covers the body but is sent before it, so the body is read first.
    private async Task ReadAndStreamAsync(Exchange exchange)
    {
        using var body = await bodies.ReadRawAsync(exchange);
        var request = exchange.Context.Request;
        request.Body = new MemoryReadStream(body.Bytes);
        if (request.Headers.Remove(HeaderNames.TransferEncoding))
        {
            request.ContentLength = body.Bytes.Length;
        }

        await StreamAsync(exchange, Convert.ToHexStringLower(SHA256.HashData(body.Bytes.Span)));
    }

    private async Task StreamAsync(Exchange exchange, string? bodyHash)
    {
        var context = exchange.Context;
        var transformer = new RawTarget(exchange.Target, bodyHash);
        var error = await forwarder.SendAsync(
            context,
            UpstreamHandler.Placeholder,
            client.Invoker,
            Config,
            transformer
        );
        var canStillAnswer = error != ForwarderError.None && !context.Response.HasStarted;
        if (!canStillAnswer || context.GetForwarderErrorFeature()?.Exception is not { } fault)
        {
            return;
        }

        if (error == ForwarderError.RequestBodyClient)
        {
            throw new UploadCutOffException(fault);
        }

        if (context.Response.StatusCode < StatusCodes.Status500InternalServerError)
        {
            return;
        }

        context.Response.Clear();
        throw ProxyException.ClusterUnreachable(fault);
    }

    private sealed class RawTarget(RequestTarget target, string? bodyHash) : HttpTransformer
    {
        public override async ValueTask TransformRequestAsync(
            HttpContext httpContext,
            HttpRequestMessage proxyRequest,
            string destinationPrefix,
            CancellationToken cancellationToken
        )
        {
            await base.TransformRequestAsync(httpContext, proxyRequest, destinationPrefix, cancellationToken);
            proxyRequest.RequestUri = UpstreamHandler.UriFor(target);
            proxyRequest.Headers.Host = null;
            if (bodyHash is not null)
            {
                proxyRequest.Options.Set(AwsSigner.BodyHash, bodyHash);
            }

            // With this header, .NET's handler repeats a request whose connection ends before the answer.
            proxyRequest.Headers.Remove("Expect");
        }
    }
}
