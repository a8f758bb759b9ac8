using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines.Values;
using IngestProxy.Settings;

namespace IngestProxy.Lookups;

/// <summary>
/// Asks the cluster whether a caller may write to an index, so that no step runs for one who may not. A permission is
/// remembered for five seconds. The cluster still decides on the write itself.
/// </summary>
internal sealed class WritePermission(
    ClusterClient client,
    UpstreamHandler upstream,
    CallerCheck callers,
    UpstreamCredentials proxyCredentials,
    TimeProvider time
)
{
    private const string Json = "application/json";

    // No cluster has a pipeline of this name.
    private static readonly string MissingPipeline = $"ingest-proxy-permission-check-{Guid.NewGuid():N}";

    private readonly ExpiringMap<(string Caller, string Index), bool> _permitted = new(TimeSpan.FromSeconds(5), time);
    private readonly SharedLookup<(string Caller, string Index), IngestException?> _shared = new();

    /// <returns>Null if the caller may write, and otherwise the cluster's refusal.</returns>
    /// <exception cref="ProxyException">The cluster could not be asked, or was too busy to answer.</exception>
    public async ValueTask<IngestException?> FindDenialAsync(Caller caller, string index)
    {
        var key = (caller.Key, index);
        var actsAsProxysRole = upstream.Signer is not null;
        if (actsAsProxysRole || _permitted.TryGet(key, out _))
        {
            return null;
        }

        var askedAt = _permitted.Now;
        var denial = await _shared.GetAsync(key, arrivedAt: 0, () => AskAsync(caller, index));
        if (denial is null)
        {
            _permitted.Add(key, true, askedAt);
        }

        return denial;
    }

    private async Task<IngestException?> AskAsync(Caller caller, string index)
    {
        var status = await callers.FindAsync(caller);

        // A gateway in front of OpenSearch may decide who writes, and the use of credentials is the only sign of one.
        var isOpenSearch = upstream.Engine.Current.IsOpenSearch;
        var areCredentialsInUse = caller.HasCredentials || proxyCredentials.Authorization is not null;
        var mayHaveGateway = isOpenSearch && areCredentialsInUse;
        var hasNoSecurity = status == CallerStatus.NotRefused && !mayHaveGateway;
        if (hasNoSecurity)
        {
            return null;
        }

        if (status == CallerStatus.Authenticated && !isOpenSearch && await HasPrivilegeAsync(caller, index))
        {
            return null;
        }

        return await TryEmptyWriteAsync(caller, index, status);
    }

    // Every privilege that lets a user index includes create_doc.
    private async Task<bool> HasPrivilegeAsync(Caller caller, string index)
    {
        var question = new MapValue
        {
            ["names"] = new ListValue { index },
            ["privileges"] = new ListValue { "create_doc" },
            ["allow_restricted_indices"] = true,
        };
        using var response = await PostAsync(
            caller,
            "/_security/user/_has_privileges",
            new MapValue { ["index"] = new ListValue { question } }
        );
        return response.Json?["has_all_requested"] == BoolValue.True;
    }

    // Both engines authorize a single write before they look for its pipeline. This write names a pipeline that does
    // not exist, so nothing is written.
    private async Task<IngestException?> TryEmptyWriteAsync(Caller caller, string index, CallerStatus status)
    {
        using var response = await PostAsync(
            caller,
            $"{RequestTarget.PathOf(index, "_doc")}?pipeline={MissingPipeline}",
            []
        );
        if (response.Status is 429 or 502 or 503 or 504)
        {
            throw response.ToFault("the check of the caller's privileges");
        }

        // A gateway that lets only bulks through refuses this write too, but not in the cluster's words.
        var isByCluster = response.ErrorType == "security_exception" || status == CallerStatus.Forbidden;
        var isDenied = response.Status == 401 || (response.Status == 403 && isByCluster);
        return isDenied
            ? new IngestException("security_exception", response.Reason) { Status = response.Status }
            : null;
    }

    private async Task<ClusterResponse> PostAsync(Caller caller, string target, MapValue body)
    {
        using var json = BodyFormat.Json.Write(body);
        var request = new ClusterRequest(HttpMethod.Post, new RequestTarget(target), caller.Headers);
        return await client.LookUpAsync(request with { Body = json, Accept = Json, ContentType = Json });
    }
}
