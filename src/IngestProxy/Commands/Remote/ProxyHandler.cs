using IngestProxy.Http;
using IngestProxy.Settings;

namespace IngestProxy.Commands.Remote;

/// <summary>
/// Carries the official client's requests, with the credentials and trust of the settings. Plain media types and the product header
/// make them work with any version of either engine, whether or not the proxy adapts Elastic's clients.
/// </summary>
internal sealed class ProxyHandler(UpstreamCredentials credentials, UpstreamTrust trust) : DelegatingHandler(new SocketsHttpHandler
{
    SslOptions = { RemoteCertificateValidationCallback = trust.Callback },
    UseProxy = false,
    AllowAutoRedirect = false,
    ConnectTimeout = TimeSpan.FromSeconds(10),
})
{
    private const string Json = "application/json";

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        request.Headers.Remove("Accept");
        request.Headers.Add("Accept", Json);
        if (credentials.Authorization is { } authorization) request.Headers.TryAddWithoutValidation("Authorization", authorization);
        var isBulk = request.RequestUri!.AbsolutePath.EndsWith("/_bulk", StringComparison.Ordinal);
        request.Content?.Headers.ContentType = new(isBulk ? "application/x-ndjson" : Json);

        var response = await base.SendAsync(request, cancellationToken);
        if (!response.Headers.Contains(HeaderRules.Product)) response.Headers.Add(HeaderRules.Product, "Elasticsearch");
        return response;
    }
}
