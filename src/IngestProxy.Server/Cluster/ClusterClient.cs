using IngestProxy.Capacity;
using IngestProxy.Extraction.Input;
using IngestProxy.Http;
using Polly;
using Polly.Retry;
using Polly.Timeout;

namespace IngestProxy.Cluster;

/// <summary>Sends the proxy's own calls to the cluster, and reads their answers whole.</summary>
/// <param name="handler">Picks the node.</param>
/// <param name="memory">The budget that answers count against. Null in a command, which has no budget.</param>
internal sealed class ClusterClient(UpstreamHandler handler, MemoryBudget? memory = null) : IDisposable
{
    // 30 seconds is the cluster's own default for calls about its state.
    private static readonly ResiliencePipeline Lookups = Repeatable(TimeSpan.FromSeconds(30));

    // A delegated step may wait for a model.
    private static readonly ResiliencePipeline Simulations = Repeatable(TimeSpan.FromMinutes(10));

    public HttpMessageInvoker Invoker { get; } = new(handler, disposeHandler: false);

    /// <summary>Sends a request once, and waits as long as the cluster takes.</summary>
    /// <exception cref="ProxyException">No whole answer came.</exception>
    public async Task<ClusterResponse> SendAsync(ClusterRequest request, CancellationToken cancellation)
    {
        try
        {
            using var compressed = request is { CompressesBody: true, Body: { Length: > 0 } plain }
                ? new CompressedBody(plain, memory?.Bodies.NewLease())
                : null;
            using var message = (compressed is null ? request : request with { Body = compressed.Bytes }).ToMessage();
            if (compressed is not null)
            {
                message.Content!.Headers.ContentEncoding.Add("gzip");
            }

            using var answer = await Invoker.SendAsync(message, cancellation);

            // The answer to a write must not be lost to a full temp folder: the client would send the write again.
            var spool = new Spool
            {
                FallsBackToMemory = request.Method != HttpMethod.Get,
                Memory = memory?.Bodies.NewLease(),
            };
            return await ClusterResponse.ReadAsync(answer, spool, cancellation);
        }
        catch (Exception fault) when (fault is HttpRequestException or (IOException and not SpoolException))
        {
            throw ProxyException.ClusterUnreachable(fault);
        }
        finally
        {
            await SocketThreads.LeaveAsync();
        }
    }

    /// <summary>Sends a request that changes something. The call goes on even if the client stops waiting.</summary>
    /// <exception cref="ProxyException">No whole answer came.</exception>
    public Task<ClusterResponse> WriteAsync(ClusterRequest request) => SendAsync(request, CancellationToken.None);

    /// <summary>Sends a request that changes nothing, and repeats it after a passing failure.</summary>
    /// <exception cref="ProxyException">No whole answer came in time.</exception>
    public Task<ClusterResponse> LookUpAsync(ClusterRequest request) => RepeatAsync(Lookups, request);

    /// <summary>Works like <see cref="LookUpAsync"/>, with the longer timeout that delegated steps need.</summary>
    public Task<ClusterResponse> SimulateAsync(ClusterRequest request) => RepeatAsync(Simulations, request);

    public void Dispose() => Invoker.Dispose();

    private static ResiliencePipeline Repeatable(TimeSpan timeout) =>
        new ResiliencePipelineBuilder()
            .AddTimeout(timeout)
            .AddRetry(
                new RetryStrategyOptions
                {
                    // A failed connect has had its retries already.
                    ShouldHandle = attempt =>
                        ValueTask.FromResult(
                            attempt.Outcome.Exception is ProxyException { Status: StatusCodes.Status502BadGateway }
                                || attempt.Outcome.Result is ClusterResponse { Status: 502 or 503 or 504 }
                        ),
                    MaxRetryAttempts = 2,
                    Delay = TimeSpan.FromMilliseconds(50),
                    BackoffType = DelayBackoffType.Exponential,
                    UseJitter = true,
                }
            )
            .Build();

    private async Task<ClusterResponse> RepeatAsync(ResiliencePipeline resilience, ClusterRequest request)
    {
        try
        {
            return await resilience.ExecuteAsync(async cancellation => await SendAsync(request, cancellation));
        }
        catch (TimeoutRejectedException timeout)
        {
            throw new ProxyException(
                StatusCodes.Status504GatewayTimeout,
                "timeout_exception",
                $"the cluster did not answer ingest-proxy within {timeout.Timeout:c}"
            );
        }
    }
}
