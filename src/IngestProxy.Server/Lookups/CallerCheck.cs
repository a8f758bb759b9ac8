using IngestProxy.Cluster;
using IngestProxy.Http;
using Microsoft.Extensions.Primitives;

namespace IngestProxy.Lookups;

/// <summary>Asks the cluster whether it accepts a caller. An acceptance is remembered for five seconds.</summary>
internal sealed class CallerCheck(ClusterClient client, UpstreamHandler upstream, TimeProvider time)
{
    // These two routes need no privilege, but each engine knows only its own, and only while its security is on.
    private const string ElasticsearchRoute = "/_security/_authenticate";
    private const string OpenSearchRoute = "/_plugins/_security/authinfo";

    private readonly ExpiringMap<string, CallerStatus> _accepted = new(TimeSpan.FromSeconds(5), time);
    private readonly SharedLookup<string, CallerStatus> _shared = new();

    /// <summary>Finds the caller's status, from a recent answer if there is one.</summary>
    /// <exception cref="ProxyException">The cluster could not be asked, or was too busy to answer.</exception>
    public async ValueTask<CallerStatus> FindAsync(Caller caller)
    {
        // When the proxy signs requests for AWS, every caller acts as the proxy's role.
        if (upstream.Signer is not null)
        {
            return CallerStatus.NotRefused;
        }

        if (_accepted.TryGet(caller.Key, out var status))
        {
            return status;
        }

        var askedAt = _accepted.Now;
        status = await _shared.GetAsync(caller.Key, arrivedAt: 0, async () =>
        {
            var (response, found) = await AskAsync(caller.Headers);
            response.Dispose();
            return found;
        });
        if (status is CallerStatus.Authenticated or CallerStatus.NotRefused)
        {
            _accepted.Add(caller.Key, status, askedAt);
        }

        return status;
    }

    /// <summary>
    /// Asks the cluster anew. The caller must dispose of the response that is returned with the status.
    /// </summary>
    /// <exception cref="ProxyException">The cluster could not be asked, or was too busy to answer.</exception>
    public async Task<(ClusterResponse Response, CallerStatus Status)> AskAsync(
        IEnumerable<KeyValuePair<string, StringValues>> headers
    )
    {
        // OpenSearch reports a missing route before it looks at credentials, so the next route is tried after that
        // answer.
        string[] routes = upstream.Engine.Current.Kind switch
        {
            EngineKind.Unknown => [ElasticsearchRoute, OpenSearchRoute, "/"],
            EngineKind.OpenSearch => [OpenSearchRoute, "/"],
            _ => [ElasticsearchRoute],
        };
        for (var at = 0; ; at++)
        {
            var response = await client.LookUpAsync(
                new ClusterRequest(HttpMethod.Get, new RequestTarget(routes[at]), headers)
            );
            if (response.Status is 429 or 502 or 503 or 504 or LoopGuard.Status)
            {
                using (response)
                {
                    throw CouldNotCheck(response);
                }
            }

            var isRoot = routes[at] == "/";
            if (isRoot)
            {
                upstream.Engine.LearnFromRoot(response.Json);
            }

            var status = StatusIn(response, isRoot);
            if (status is not null || at == routes.Length - 1)
            {
                return (response, status ?? CallerStatus.NotRefused);
            }

            response.Dispose();
        }
    }

    // Returns null if the answer is about the route, and not about the caller.
    private static CallerStatus? StatusIn(ClusterResponse response, bool isRoot) =>
        response.Status switch
        {
            _ when response.SaysRouteIsMissing => null,
            200 when !isRoot => CallerStatus.Authenticated,
            401 => CallerStatus.Unknown,

            // The root needs a privilege, so a caller who is told that the privilege is missing has been recognised.
            403 when isRoot && response.ErrorType == "security_exception" => CallerStatus.Authenticated,
            403 => CallerStatus.Forbidden,
            _ => null,
        };

    private static ProxyException CouldNotCheck(ClusterResponse response) =>
        new(response.Status, "exception", $"ingest-proxy could not check the caller's credentials: {response.Reason}");
}
