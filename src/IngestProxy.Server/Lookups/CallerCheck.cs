using IngestProxy.Cluster;
using IngestProxy.Http;

namespace IngestProxy.Lookups;

/// <summary>Asks the cluster whether it accepts a caller, so that no parser runs for one that it does not.</summary>
internal sealed class CallerCheck(ClusterClient client, TimeProvider time)
{
    // It needs no privilege. A cluster without security answers 400 (no such route) or 500, and one with another kind of
    // security asks for credentials before it looks at the route.
    private static readonly RequestTarget Authenticate = new("/_security/_authenticate");

    private readonly ExpiringMap<string, bool> _accepted = new(TimeSpan.FromSeconds(5), time);
    private readonly SharedLookup<string, int> _shared = new();

    /// <exception cref="ProxyException">The cluster could not say.</exception>
    public async ValueTask<bool> IsAcceptedAsync(Caller caller)
    {
        if (_accepted.TryGet(caller.Key, out _)) return true;

        var askedAt = _accepted.Now;
        var status = await _shared.GetAsync(caller.Key, arrivedAt: 0, async () =>
        {
            using var response = await client.LookUpAsync(new ClusterRequest(HttpMethod.Get, Authenticate, caller.Credentials));
            return response.Status is 429 or > 500
                ? throw new ProxyException(
                    response.Status, "exception", $"ingest-proxy could not check the caller's credentials: {response.Reason}")
                : response.Status;
        });
        if (status is 401 or 403) return false;
        _accepted.Add(caller.Key, true, askedAt);
        return true;
    }
}
