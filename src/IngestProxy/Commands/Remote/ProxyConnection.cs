using Elastic.Clients.Elasticsearch;
using Elastic.Clients.Elasticsearch.IndexManagement;
using Elastic.Transport;
using Elastic.Transport.Products.Elasticsearch;
using IngestProxy.Commands.Terminal;
using IngestProxy.Settings;
using HttpMethod = Elastic.Transport.HttpMethod;

namespace IngestProxy.Commands.Remote;

/// <summary>The official client, pointed at the proxy. Every call of the commands can safely be repeated.</summary>
internal sealed class ProxyConnection
{
    private const int RetriesWhenDown = 3;

    private readonly ElasticsearchClient _client;
    private readonly Uri _url;

    /// <exception cref="SettingsException">The credentials or the authorities cannot be used.</exception>
    public ProxyConnection(UpstreamOptions options)
    {
        var (credentials, trust) = (new UpstreamCredentials(options), new UpstreamTrust(options));
        _url = new Uri($"{options.Nodes[0]}/");
        var invoker = new HttpRequestInvoker((_, _) => new ProxyHandler(credentials, trust));

        // The proxy's own limits end a slow file. This one only ends the wait for a proxy that hangs.
        _client = new ElasticsearchClient(
            new ElasticsearchClientSettings(new SingleNodePool(_url), invoker).RequestTimeout(TimeSpan.FromHours(1)));
    }

    /// <returns>The answer, which may be an error.</returns>
    public Task<T> TryAsync<T>(Func<ElasticsearchClient, Task<T>> call, CancellationToken cancellation)
        where T : TransportResponse => BackOff.RunAsync(
        async () =>
        {
            try
            {
                return await call(_client);
            }
            catch (TransportException fault)
            {
                throw new CommandException($"{_url} did not answer as a cluster does: {fault.GetBaseException().Message}");
            }
            finally
            {
                // The client turns a cancellation into a failed answer or an exception of its own.
                cancellation.ThrowIfCancellationRequested();
            }
        },
        (answer, retries) => answer.ApiCallDetails.HttpStatusCode is var status
            && (status == 429 || (status is 502 or 503 or 504 && retries < RetriesWhenDown)),
        cancellation);

    /// <returns>The answer, which may be an error.</returns>
    public Task<T> SendAsync<T>(HttpMethod method, string path, PostData? body, CancellationToken cancellation)
        where T : TransportResponse, new() =>
        TryAsync(client => client.Transport.RequestAsync<T>(new EndpointPath(method, path), body, null, null, cancellation), cancellation);

    /// <summary>Sends a bulk whose lines are written straight to the connection, anew for each attempt.</summary>
    public Task<BulkResponse> BulkAsync(string path, Func<Stream, CancellationToken, Task> write, CancellationToken cancellation)
    {
        var body = PostData.StreamHandler(write, (_, _) => throw new NotSupportedException(), (lines, to, token) => lines(to, token));

        // Otherwise the client gathers the whole body in memory, to learn its length.
        var streamed = new RequestConfiguration { TransferEncodingChunked = true };
        var endpoint = new EndpointPath(HttpMethod.POST, path);
        return TryAsync(client => client.Transport.RequestAsync<BulkResponse>(endpoint, body, null, streamed, cancellation), cancellation);
    }

    /// <summary>A caller without the privilege for this only waits for the cluster's own refresh, so a refusal is no error.</summary>
    public Task RefreshAsync(string index, CancellationToken cancellation) =>
        TryAsync(client => client.Indices.RefreshAsync(new RefreshRequest(index), cancellation), cancellation);

    /// <exception cref="CommandException">The call failed.</exception>
    public async Task<T> CallAsync<T>(string purpose, Func<ElasticsearchClient, Task<T>> call, CancellationToken cancellation)
        where T : ElasticsearchResponse => Require(purpose, await TryAsync(call, cancellation));

    /// <exception cref="CommandException">The call failed.</exception>
    public T Require<T>(string purpose, T answer)
        where T : ElasticsearchResponse =>
        answer.ApiCallDetails is { HttpStatusCode: >= 200 and < 300, HasExpectedContentType: true, OriginalException: null }
            ? answer
            : throw new CommandException($"Could not {purpose}. {Explain(answer)}");

    public string Explain(ElasticsearchResponse answer)
    {
        if (answer.ApiCallDetails.HttpStatusCode is { } status)
        {
            var error = answer.ElasticsearchServerError?.Error;
            return $"{_url} {FailedCall.Explain(status, error?.RootCause?.FirstOrDefault()?.Reason ?? error?.Reason)}";
        }

        var cause = answer.ApiCallDetails.OriginalException?.GetBaseException().Message.TrimEnd('.');
        var suspect = _url.Scheme == "https" ? "Upstream:CaFile or Upstream:Fingerprint" : "that the proxy runs";
        return $"There is no answer from {_url}: {cause}. Check --url, and {suspect}.";
    }
}
