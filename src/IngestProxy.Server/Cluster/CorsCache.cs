using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Net.Http.Headers;

namespace IngestProxy.Cluster;

/// <summary>
/// The CORS headers that the cluster last gave to each origin, for the answers that the proxy makes itself.
/// </summary>
internal sealed class CorsCache
{
    // Callers choose the origins, so their number and length are bounded.
    private const int MaxOrigins = 1000;
    private const int MaxOriginLength = 512;

    private static readonly string[] Names =
    [
        HeaderNames.AccessControlAllowOrigin,
        HeaderNames.AccessControlAllowCredentials,
        HeaderNames.AccessControlExposeHeaders,
        HeaderNames.Vary,
    ];

    private readonly ConcurrentDictionary<string, Entry> _byOrigin = new();

    /// <returns>Null if the cluster has not answered this origin yet.</returns>
    public Entry? Find(string origin) => _byOrigin.GetValueOrDefault(origin);

    public void Learn(HttpRequestMessage request, HttpResponseMessage response)
    {
        if (!request.Headers.NonValidated.TryGetValues(HeaderNames.Origin, out var values))
        {
            return;
        }

        // A preflight's answer has other headers, and a server's error may come from a load balancer.
        var isOrdinaryAnswer = request.Method != HttpMethod.Options && (int)response.StatusCode < 500;
        var origin = values.ToString();
        if (!isOrdinaryAnswer || origin.Length > MaxOriginLength)
        {
            return;
        }

        var given = response.Headers.NonValidated;
        var headers = Names.Where(given.Contains).Select(name => KeyValuePair.Create(name, given[name].ToString()));
        if (!_byOrigin.ContainsKey(origin) && _byOrigin.Count >= MaxOrigins)
        {
            _byOrigin.Clear();
        }

        _byOrigin[origin] = new Entry([.. headers], Stopwatch.GetTimestamp());
    }

    /// <param name="Headers">The CORS headers, which are empty if the cluster does not allow the origin.</param>
    /// <param name="LearnedAt">A <see cref="Stopwatch"/> timestamp.</param>
    internal sealed record Entry(IReadOnlyList<KeyValuePair<string, string>> Headers, long LearnedAt);
}
