using System.Diagnostics;
using IngestProxy.Http;
using Microsoft.Net.Http.Headers;

namespace IngestProxy.Cluster;

/// <summary>
/// Gives the proxy's own answers the CORS headers that the cluster would give. Without them, a browser hides the
/// answer.
/// </summary>
internal sealed class CorsHeaders(ClusterClient client, UpstreamHandler upstream)
{
    private static readonly TimeSpan Lifetime = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(2);

    public async ValueTask AddAsync(HttpContext context)
    {
        foreach (var (name, value) in await FindAsync(context.Request))
        {
            context.Response.Headers[name] = value;
        }
    }

    /// <summary>Whether the cluster lets pages of the request's origin call it.</summary>
    public async ValueTask<bool> AllowsOriginAsync(HttpRequest request) =>
        (await FindAsync(request)).Any(header =>
            header.Key.Equals(HeaderNames.AccessControlAllowOrigin, StringComparison.OrdinalIgnoreCase)
        );

    private async ValueTask<IEnumerable<KeyValuePair<string, string>>> FindAsync(HttpRequest request)
    {
        var origin = request.Headers.Origin.ToString();
        if (origin.Length == 0)
        {
            return [];
        }

        // If the cluster cannot be asked, what it said earlier is used, however old.
        var isFresh = upstream.Cors.Find(origin) is { } known && Stopwatch.GetElapsedTime(known.LearnedAt) < Lifetime;
        if (!isFresh && !upstream.Loops.HasPassedHere(request))
        {
            await AskAsync(request, origin);
        }

        return upstream.Cors.Find(origin)?.Headers ?? [];
    }

    private async Task AskAsync(HttpRequest asked, string origin)
    {
        var headers = new Caller(asked.Headers).Headers.Append(new(HeaderNames.Origin, origin));
        using var deadline = new CancellationTokenSource(AnswerTimeout);
        try
        {
            using var _ = await client.SendAsync(
                new ClusterRequest(HttpMethod.Head, new RequestTarget("/"), headers),
                deadline.Token
            );
        }
        catch (Exception fault) when (fault is ProxyException or OperationCanceledException)
        {
            // The answer that the proxy is writing explains the outage better than a second error could.
        }
    }
}
