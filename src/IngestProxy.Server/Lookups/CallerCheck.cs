using IngestProxy.Cluster;
using IngestProxy.Http;
using Microsoft.Extensions.Primitives;

namespace IngestProxy.Lookups;

/// <summary>Asks the cluster whether it accepts a caller. An acceptance is remembered for five seconds.</summary>
internal sealed class CallerCheck(ClusterClient client, UpstreamHandler upstream, TimeProvider time)
{
    // These two need no privilege, but each engine knows only its own, and only while its security is on.
    private const string OfElasticsearch = "/_security/_authenticate";
    private const string OfOpenSearch = "/_plugins/_security/authinfo";

    private readonly ExpiringMap<string, CallerStatus> _accepted = new(TimeSpan.FromSeconds(5), time);
    private readonly SharedLookup<string, CallerStatus> _shared = new();

    /// <exception cref="ProxyException">The cluster could not say.</exception>
    public async ValueTask<CallerStatus> FindAsync(Caller caller)
    {
        // Where the proxy signs, every caller acts as its role.
        if (upstream.Signer is not null)
        {
            return CallerStatus.NotRefused;
        }

        if (_accepted.TryGet(caller.Key, out var standing))
        {
            return standing;
        }

        var askedAt = _accepted.Now;
        standing = await _shared.GetAsync(caller.Key, arrivedAt: 0, async () =>
        {
            var (response, found) = await AskAsync(caller.Headers);
            response.Dispose();
            return found;
        });
        if (standing is CallerStatus.Authenticated or CallerStatus.NotRefused)
        {
            _accepted.Add(caller.Key, standing, askedAt);
        }

        return standing;
    }

    /// <summary>Asks anew, and gives the answer that decided. The caller disposes of that.</summary>
    /// <exception cref="ProxyException">The cluster could not say.</exception>
    public async Task<(ClusterResponse Response, CallerStatus Standing)> AskAsync(
        IEnumerable<KeyValuePair<string, StringValues>> headers
    )
    {
        // OpenSearch says that it lacks a route before it looks at credentials, so such an answer says nothing of them.
        string[] routes = upstream.Engine.Current.Kind switch
        {
            EngineKind.Unknown => [OfElasticsearch, OfOpenSearch, "/"],
            EngineKind.OpenSearch => [OfOpenSearch, "/"],
            _ => [OfElasticsearch],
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

            var standing = StandingIn(response, isRoot);
            if (standing is not null || at == routes.Length - 1)
            {
                return (response, standing ?? CallerStatus.NotRefused);
            }

            response.Dispose();
        }
    }

    // Null if the answer is about the route, and not about the caller.
    private static CallerStatus? StandingIn(ClusterResponse response, bool isRoot) =>
        response.Status switch
        {
            _ when response.SaysRouteIsMissing => null,
            200 when !isRoot => CallerStatus.Authenticated,
            401 => CallerStatus.Unknown,

            // The root needs a privilege. Whoever is told that it is missing has been recognised.
            403 when isRoot && response.ErrorType == "security_exception" => CallerStatus.Authenticated,
            403 => CallerStatus.Forbidden,
            _ => null,
        };

    private static ProxyException CouldNotCheck(ClusterResponse response) =>
        new(response.Status, "exception", $"ingest-proxy could not check the caller's credentials: {response.Reason}");
}
