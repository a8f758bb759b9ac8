using IngestProxy.Extraction.Input;
using IngestProxy.Http;
using Polly;
using Polly.Retry;
using Polly.Timeout;

namespace IngestProxy.Cluster;

/// <summary>Sends the proxy's own calls to the cluster, and reads their answers whole.</summary>
internal sealed class ClusterClient(UpstreamHandler handler) : IDisposable
{
    private static readonly TimeSpan LookupTimeout = TimeSpan.FromSeconds(30); // The cluster's own default for metadata calls.

    private static readonly ResiliencePipeline Repeatable = new ResiliencePipelineBuilder()
        .AddTimeout(LookupTimeout)
        .AddRetry(new RetryStrategyOptions
        {
            // A failed connect has had its retries already.
            ShouldHandle = attempt => ValueTask.FromResult(
                attempt.Outcome.Exception is ProxyException { Status: StatusCodes.Status502BadGateway }
                || attempt.Outcome.Result is ClusterResponse { Status: 502 or 503 or 504 }),
            MaxRetryAttempts = 2,
            Delay = TimeSpan.FromMilliseconds(50),
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,
        })
        .Build();

    public HttpMessageInvoker Invoker { get; } = new(handler, disposeHandler: false);

    /// <summary>Sends a request once, and waits as long as the cluster takes.</summary>
    /// <exception cref="ProxyException">No whole answer came.</exception>
    public async Task<ClusterResponse> SendAsync(ClusterRequest request, CancellationToken cancellation)
    {
        try
        {
            using var message = request.ToMessage();
            using var answer = await Invoker.SendAsync(message, cancellation);
            return await ClusterResponse.ReadAsync(answer, cancellation);
        }
        catch (Exception fault) when (fault is HttpRequestException or (IOException and not SpoolException))
        {
            throw ProxyException.ClusterUnreachable(fault);
        }
    }

    /// <summary>For a request that changes nothing, and so may be repeated.</summary>
    /// <exception cref="ProxyException">No whole answer came in time.</exception>
    public async Task<ClusterResponse> LookUpAsync(ClusterRequest request)
    {
        try
        {
            return await Repeatable.ExecuteAsync(async cancellation => await SendAsync(request, cancellation));
        }
        catch (TimeoutRejectedException)
        {
            throw new ProxyException(
                StatusCodes.Status504GatewayTimeout, "timeout_exception", $"the cluster did not answer a look-up of ingest-proxy within {LookupTimeout:c}");
        }
    }

    public void Dispose() => Invoker.Dispose();
}
