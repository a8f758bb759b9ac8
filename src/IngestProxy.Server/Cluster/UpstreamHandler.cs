using System.Diagnostics;
using System.Net;
using System.Text;
using IngestProxy.Http;
using IngestProxy.Settings;
using IngestProxy.Telemetry;
using Polly;
using Polly.Retry;

namespace IngestProxy.Cluster;

/// <summary>
/// Picks a node for each request and sends the request there. Streamed requests and the proxy's own calls share its
/// connections.
/// </summary>
internal sealed class UpstreamHandler : DelegatingHandler
{
    /// <summary>Stands for the cluster in a request's URL until the request is sent.</summary>
    public const string Placeholder = "http://upstream";

    /// <summary>The option that pins a request to one node. A pinned request is tried only once.</summary>
    public static readonly HttpRequestOptionsKey<string> Node = new(nameof(Node));

    private static readonly UriCreationOptions Verbatim = new() { DangerousDisablePathAndQueryCanonicalization = true };

    private readonly UpstreamNodes _nodes;
    private readonly ResiliencePipeline _reconnect;

    /// <param name="nodes">The nodes that requests can go to.</param>
    /// <param name="trust">Decides which certificates of nodes are accepted.</param>
    /// <param name="aws">Whether requests are signed.</param>
    /// <param name="connections">What carries a request to its node. Tests put a scripted cluster here.</param>
    public UpstreamHandler(
        UpstreamNodes nodes,
        UpstreamTrust trust,
        AwsOptions aws,
        HttpMessageHandler? connections = null
    )
    {
        _nodes = nodes;
        Signer = aws.Signs ? new AwsSigner(aws) : null;
        InnerHandler = connections ?? CreateConnections(trust);

        // Only a failed connect is tried again, since only then can the cluster not have applied the request. The other
        // nodes are tried at once, and then twice more after a pause.
        _reconnect = new ResiliencePipelineBuilder()
            .AddRetry(
                new RetryStrategyOptions
                {
                    ShouldHandle = attempt =>
                        ValueTask.FromResult(ProxyException.IsFailedConnect(attempt.Outcome.Exception)),
                    MaxRetryAttempts = nodes.Urls.Count,
                    DelayGenerator = retry =>
                        ValueTask.FromResult<TimeSpan?>(PauseAfter(failures: retry.AttemptNumber + 2)),
                }
            )
            .Build();
    }

    /// <summary>Signs every request for Amazon. Null if requests are not signed.</summary>
    public AwsSigner? Signer { get; }

    public EngineKnowledge Engine { get; } = new();

    public OpenConnections Connections { get; } = new();

    public LoopGuard Loops { get; } = new();

    public CorsCache Cors { get; } = new();

    public static Uri UriFor(RequestTarget target) => new(Placeholder + target.Raw, Verbatim);

    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        var target = request.RequestUri!.OriginalString[Placeholder.Length..];
        var isPinned = request.Options.TryGetValue(Node, out var pinnedNode);
        SendOnce.Ensure(request, target);
        Loops.Mark(request);

        HttpResponseMessage response;
        try
        {
            response = await SendOnceAsync(request, pinnedNode ?? _nodes.Next(), target, cancellationToken);
        }
        catch (Exception fault) when (!isPinned && ProxyException.IsFailedConnect(fault))
        {
            response = await ReconnectAsync(request, target, cancellationToken);
        }

        Engine.LearnFromHeaders(response);
        ElasticClientHint.AddIfNeeded(request, response, Engine.Current);
        Cors.Learn(request, response);
        return response;
    }

    private SocketsHttpHandler CreateConnections(UpstreamTrust trust) =>
        new()
        {
            SslOptions = { RemoteCertificateValidationCallback = trust.Callback },
            UseProxy = _nodes.Urls.Any(url => url.StartsWith("https:", StringComparison.OrdinalIgnoreCase)),
            Proxy = new HttpsProxy(HttpClient.DefaultProxy),
            UseCookies = false,
            AllowAutoRedirect = false,
            AutomaticDecompression = DecompressionMethods.None,
            ActivityHeadersPropagator = null,
            ConnectTimeout = TimeSpan.FromSeconds(5),
            PooledConnectionLifetime = TimeSpan.FromMinutes(5), // New connections follow changes in DNS.
            ConnectCallback = OpenConnections.ConnectAsync,
            PlaintextStreamFilter = Connections.AddAsync,
            RequestHeaderEncodingSelector = (_, _) => Encoding.Latin1,
            ResponseHeaderEncodingSelector = (_, _) => Encoding.Latin1,
        };

    // The first try does without the retry strategy, which would add a twentieth to the cost of a search.
    private async Task<HttpResponseMessage> ReconnectAsync(
        HttpRequestMessage request,
        string target,
        CancellationToken cancellation
    )
    {
        await Task.Delay(PauseAfter(failures: 1), cancellation);
        return await _reconnect.ExecuteAsync(
            token => SendOnceAsync(request, _nodes.Next(), target, token),
            cancellation
        );
    }

    private TimeSpan PauseAfter(int failures) =>
        Math.Max(0, failures + 1 - _nodes.Urls.Count) * TimeSpan.FromMilliseconds(100);

    private async ValueTask<HttpResponseMessage> SendOnceAsync(
        HttpRequestMessage request,
        string node,
        string target,
        CancellationToken cancellation
    )
    {
        if (_nodes.IsSilent(node) && !request.Options.TryGetValue(Node, out _))
        {
            throw new HttpRequestException(HttpRequestError.ConnectionError, "no node answers its checks");
        }

        request.RequestUri = new Uri(node + target, Verbatim);
        var start = Stopwatch.GetTimestamp();
        var method = ProxyTraces.KnownMethod(request.Method.Method);
        using var span = ProxyTraces.StartUpstreamCall(request, method);
        int? status = null;
        try
        {
            if (Signer is not null)
            {
                await Signer.SignAsync(request, cancellation);
            }

            var response = await base.SendAsync(request, cancellation);
            status = (int)response.StatusCode;
            return response;
        }
        catch (OperationCanceledException fault)
            when (fault.InnerException is TimeoutException timeout && !cancellation.IsCancellationRequested)
        {
            _nodes.Report(node, timeout.Message);
            throw new HttpRequestException(HttpRequestError.ConnectionError, timeout.Message);
        }
        catch (HttpRequestException fault) when (ProxyException.IsFailedConnect(fault))
        {
            _nodes.Report(node, fault.GetBaseException().Message);
            throw;
        }
        finally
        {
            span?.SetHttpStatus(status);
            ProxyMetrics.RecordUpstreamCall(
                Stopwatch.GetElapsedTime(start),
                method,
                OutcomeLabel(status, cancellation)
            );
        }
    }

    private static string OutcomeLabel(int? status, CancellationToken cancellation) =>
        status switch
        {
            null => cancellation.IsCancellationRequested ? "cancelled" : "error",
            < 400 => "ok",
            429 => "429",
            < 500 => "4xx",
            _ => "5xx",
        };
}
