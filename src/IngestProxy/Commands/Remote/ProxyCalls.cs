using System.IO.Compression;
using IngestProxy.Cluster;
using IngestProxy.Commands.Terminal;
using IngestProxy.Http;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Commands.Remote;

/// <summary>
/// The calls that <c>index</c> and <c>search</c> make to the proxy. Each can safely be repeated, and is while the other
/// side is busy.
/// </summary>
internal sealed class ProxyCalls(ClusterConnection connection)
{
    private const int RetriesWhenDown = 3;

    // The proxy's own limits end a slow file. This one only ends the wait for a proxy that hangs.
    private static readonly TimeSpan TimeLimit = TimeSpan.FromHours(1);

    private readonly Uri _url = new($"{connection.Url}/");

    /// <returns>The answer, which may be an error.</returns>
    public Task<Reply> GetAsync(string target, CancellationToken cancellation) =>
        SendAsync(HttpMethod.Get, target, null, cancellation);

    /// <returns>The answer, which may be an error.</returns>
    public async Task<Reply> SendAsync(HttpMethod method, string target, MapValue? body, CancellationToken cancellation)
    {
        using var json = body is null ? null : BodyFormat.Json.Write(body);
        return await RepeatAsync(() => connection.Request(method, target) with { Body = json }, cancellation);
    }

    /// <summary>Sends a bulk whose lines are compressed straight into the connection, anew for each attempt.</summary>
    public Task<Reply> BulkAsync(
        string target,
        Func<Stream, CancellationToken, Task> write,
        CancellationToken cancellation
    )
    {
        return RepeatAsync(Request, cancellation);

        ClusterRequest Request() =>
            connection.Request(HttpMethod.Post, target) with
            {
                StreamedBody = () => new StreamedContent(CompressAsync) { Headers = { ContentEncoding = { "gzip" } } },
                ContentType = "application/x-ndjson",
            };

        async Task CompressAsync(Stream body, CancellationToken token)
        {
            await using var gzip = new GZipStream(body, CompressionLevel.Fastest, leaveOpen: true);
            await write(gzip, token);
        }
    }

    /// <summary>A refusal is no error: without the privilege, one only waits for the cluster's own refresh.</summary>
    public Task RefreshAsync(string index, CancellationToken cancellation) =>
        SendAsync(HttpMethod.Post, RequestTarget.PathOf(index, "_refresh"), null, cancellation);

    /// <param name="purpose">Of the call, as in "read the index".</param>
    /// <param name="reply">Its answer.</param>
    /// <exception cref="CommandException">The call failed.</exception>
    public MapValue Require(string purpose, Reply reply) => Require(purpose, reply, json => json);

    /// <summary>The same, for an answer of a certain shape. For others, <paramref name="read"/> gives null.</summary>
    public T Require<T>(string purpose, Reply reply, Func<MapValue, T?> read)
        where T : class
    {
        var result = reply is { Status: >= 200 and < 300, Json: { } json } ? read(json) : null;
        return result ?? throw new CommandException($"Could not {purpose}. {Explain(reply)}");
    }

    public string Explain(Reply reply)
    {
        if (reply.Status is { } status)
        {
            return $"{_url} {FailedCall.Explain(status, Reply.RootReasonIn(reply.Json))}";
        }

        var suspect = connection.UsesTls ? "Upstream:CaFile or Upstream:Fingerprint" : "that the proxy runs";
        return $"There is no answer from {_url}: {reply.Fault}. Check --url, and {suspect}.";
    }

    private Task<Reply> RepeatAsync(Func<ClusterRequest> request, CancellationToken cancellation) =>
        BackOff.RunAsync(
            () => connection.TrySendAsync(request(), TimeLimit, cancellation),
            (reply, retries) => reply.Status == 429 || (reply.IsGatewayError && retries < RetriesWhenDown),
            cancellation
        );
}
