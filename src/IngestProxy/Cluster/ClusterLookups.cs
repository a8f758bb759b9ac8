using System.Collections.Concurrent;
using IngestProxy.Http;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;
using IngestProxy.Settings;

namespace IngestProxy.Cluster;

/// <summary>Reads the cluster's state, with the proxy's own credentials if it has any, else with the caller's.</summary>
internal sealed class ClusterLookups(ClusterClient client, UpstreamCredentials own)
{
    private const int MaxKeptPipelines = 4096;

    private readonly SharedLookup<(string Credentials, string Target), MapValue> _shared = new();
    private readonly ConcurrentDictionary<string, (ReadOnlyMemory<byte> Json, StoredPipeline Pipeline)> _opened = new();
    private Caller? _self;

    /// <summary>Whether a look-up that succeeds shows that the cluster accepts the caller.</summary>
    public bool UseCallersCredentials { get; } = own.Authorization is null;

    public Caller CredentialsFor(Caller caller)
    {
        if (own.Authorization is not { } header) return caller;
        return _self is { } self && self.Credentials[0].Value == header
            ? self
            : _self = new Caller(new HeaderDictionary { ["Authorization"] = header });
    }

    /// <returns>Null if there is no such pipeline. While its definition stays the same, so does the object.</returns>
    public async Task<StoredPipeline?> FindPipelineAsync(string id, Caller caller, long arrivedAt)
    {
        if (id.Length == 0) return null;

        // The API reads a comma as a list, so a wildcard takes its place and the answer is searched.
        var target = RequestTarget.PathOf("_ingest", "pipeline", id.Replace(',', '*'));
        if ((await GetAsync(target, "read_pipeline", caller, arrivedAt))[id] is not MapValue { UnopenedJson: { } json }) return null;
        if (_opened.TryGetValue(id, out var known) && known.Json.Span.SequenceEqual(json.Span)) return known.Pipeline;

        var pipeline = StoredForm.Open(id, new PipelineDefinition(new MapValue(json)));
        if (_opened.Count >= MaxKeptPipelines) _opened.Clear();
        _opened[id] = (json, pipeline);
        return pipeline;
    }

    // An answer of 404 is returned like any other.
    private Task<MapValue> GetAsync(string target, string privilege, Caller caller, long arrivedAt)
    {
        var credentials = CredentialsFor(caller);
        return _shared.GetAsync((credentials.Key, target), arrivedAt, async () =>
        {
            using var response = await client.LookUpAsync(
                new ClusterRequest(HttpMethod.Get, new RequestTarget(target), credentials.Credentials) { Accept = "application/json" });
            return response.Status switch
            {
                200 or 404 when JsonReader.TryReadObject(response.Body.ToArray()) is { } answer => answer,
                401 or 403 => throw Forbidden(response.Status, privilege),
                _ => throw new ProxyException(
                    response.Status is 429 or 503 ? response.Status : StatusCodes.Status502BadGateway,
                    response.Json?.Find("error", "type")?.AsText() ?? "exception",
                    $"a look-up of ingest-proxy failed: {response.Reason}"),
            };
        });
    }

    private LookupForbiddenException Forbidden(int status, string privilege) => new(status, (status, UseCallersCredentials) switch
    {
        (401, true) => "the cluster does not accept the caller's credentials",
        (401, false) => "the cluster does not accept the credentials in ingest-proxy's Upstream settings",
        (_, true) => $"ingest-proxy needs the [{privilege}] privilege to look up pipelines: grant it to the caller, or set Upstream:ApiKey",
        (_, false) => $"the credentials in ingest-proxy's Upstream settings lack the [{privilege}] privilege",
    })
    {
        CallerIsUnknown = status == 401 && UseCallersCredentials,
    };
}
