using System.Net;
using System.Text;
using IngestProxy.Http;
using IngestProxy.Settings;
using Polly;
using Polly.Retry;

namespace IngestProxy.Cluster;

/// <summary>The connections to the cluster, shared by what is streamed and by the proxy's own calls.</summary>
internal sealed class UpstreamHandler : DelegatingHandler
{
    /// <summary>Stands for the cluster in a request's URL until the request is sent.</summary>
    public const string Placeholder = "http://upstream";

    private static readonly UriCreationOptions Verbatim = new() { DangerousDisablePathAndQueryCanonicalization = true };

    // Only a failed connect is tried again, since only then can the cluster not have applied the request.
    private static readonly ResiliencePipeline Reconnect = new ResiliencePipelineBuilder().AddRetry(new RetryStrategyOptions
    {
        ShouldHandle = attempt => ValueTask.FromResult(attempt.Outcome.Exception is HttpRequestException { HttpRequestError: HttpRequestError.ConnectionError }),
        MaxRetryAttempts = 2,
        Delay = TimeSpan.FromMilliseconds(100),
        BackoffType = DelayBackoffType.Exponential,
        UseJitter = true,
    }).Build();

    private readonly string _url;

    public UpstreamHandler(UpstreamOptions options, UpstreamTrust trust)
    {
        _url = options.Urls.TrimEnd('/');
        InnerHandler = new SocketsHttpHandler
        {
            SslOptions = { RemoteCertificateValidationCallback = trust.Callback },
            UseProxy = false,
            UseCookies = false,
            AllowAutoRedirect = false,
            AutomaticDecompression = DecompressionMethods.None,
            ActivityHeadersPropagator = null,
            ConnectTimeout = TimeSpan.FromSeconds(5),
            PooledConnectionLifetime = TimeSpan.FromMinutes(5), // So that a name that moves is followed.
            RequestHeaderEncodingSelector = (_, _) => Encoding.Latin1,
            ResponseHeaderEncodingSelector = (_, _) => Encoding.Latin1,
        };
    }

    /// <summary>The product header that the cluster last sent.</summary>
    public string? Product { get; private set; }

    public static Uri UriFor(RequestTarget target) => new(Placeholder + target.Raw, Verbatim);

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        request.RequestUri = new Uri(_url + request.RequestUri!.OriginalString[Placeholder.Length..], Verbatim);
        var response = await Reconnect.ExecuteAsync(SendOnceAsync, request, cancellationToken);
        if (response.Headers.NonValidated.TryGetValues(HeaderRules.Product, out var product)) Product = product.ToString();
        return response;
    }

    private async ValueTask<HttpResponseMessage> SendOnceAsync(HttpRequestMessage request, CancellationToken cancellation)
    {
        try
        {
            return await base.SendAsync(request, cancellation);
        }
        catch (OperationCanceledException fault) when (fault.InnerException is TimeoutException timeout && !cancellation.IsCancellationRequested)
        {
            throw new HttpRequestException(HttpRequestError.ConnectionError, timeout.Message);
        }
    }
}
