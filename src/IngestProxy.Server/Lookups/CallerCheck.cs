using IngestProxy.Cluster;
using IngestProxy.Http;
using Microsoft.Extensions.Primitives;

namespace IngestProxy.Lookups;

/// <summary>Asks the cluster whether it accepts a caller. An acceptance is remembered for five seconds.</summary>
internal sealed class CallerCheck(ClusterClient client, TimeProvider time)
{
    // It needs no privilege. A cluster without security answers 400 (no such route) or 500, and one with another kind of
    // security asks for credentials before it looks at the route.
    private static readonly RequestTarget Authenticate = new("/_security/_authenticate");

    private readonly ExpiringMap<string, CallerStanding> _accepted = new(TimeSpan.FromSeconds(5), time);
    private readonly SharedLookup<string, CallerStanding> _shared = new();

    public static ClusterRequest RequestFor(IEnumerable<KeyValuePair<string, StringValues>> headers) =>
        new(HttpMethod.Get, Authenticate, headers);

    /// <exception cref="ProxyException">The cluster could not say.</exception>
    public async ValueTask<CallerStanding> FindAsync(Caller caller)
    {
        if (_accepted.TryGet(caller.Key, out var standing)) return standing;

        var askedAt = _accepted.Now;
        standing = await _shared.GetAsync(caller.Key, arrivedAt: 0, () => AskAsync(caller));
        if (standing is CallerStanding.Authenticated or CallerStanding.NotRefused) _accepted.Add(caller.Key, standing, askedAt);
        return standing;
    }

    private async Task<CallerStanding> AskAsync(Caller caller)
    {
        using var response = await client.LookUpAsync(RequestFor(caller.Credentials));
        return response.Status switch
        {
            200 => CallerStanding.Authenticated,
            401 => CallerStanding.Unknown,
            403 => CallerStanding.Forbidden,
            429 or (> 501 and < 600) => throw new ProxyException(
                response.Status, "exception", $"ingest-proxy could not check the caller's credentials: {response.Reason}"),
            _ => CallerStanding.NotRefused,
        };
    }
}
