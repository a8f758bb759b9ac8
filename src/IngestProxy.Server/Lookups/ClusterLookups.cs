using System.Collections.Concurrent;
using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;
using IngestProxy.Settings;

namespace IngestProxy.Lookups;

/// <summary>
/// Reads the cluster's state and has it run steps, with the proxy's own credentials if it has any, else with the
/// caller's.
/// </summary>
/// <param name="client">Makes the calls.</param>
/// <param name="upstream">Knows the engine.</param>
/// <param name="proxyCredentials">The proxy's own credentials.</param>
/// <param name="limits">The limits on the server's requests. Null in a command, which has none.</param>
internal sealed class ClusterLookups(
    ClusterClient client,
    UpstreamHandler upstream,
    UpstreamCredentials proxyCredentials,
    RequestOptions? limits = null
) : IDisposable
{
    private const string PipelinePrivilege = "read_pipeline";
    private const string Json = "application/json";
    private const int MaxKeptPipelines = 4096;

    // _simulate runs on a node's management threads. A node has at most five, and needs them for its own upkeep.
    private readonly SemaphoreSlim _simulations = new(4);
    private readonly SharedLookup<(string Credentials, string Target), MapValue> _shared = new();
    private readonly ConcurrentDictionary<string, (ReadOnlyMemory<byte> Json, StoredPipeline Pipeline)> _opened = new();
    private Caller? _proxyAsCaller;

    /// <summary>
    /// How many indices, and how many pipelines, one request may look up. The limit is doubled because steps may add as
    /// many as the request names.
    /// </summary>
    public long MostLookupsOfAKind => 2L * (limits?.MaxIndices ?? int.MaxValue);

    public Engine Engine => upstream.Engine.Current;

    /// <summary>
    /// Chooses the credentials for look-ups: the proxy's own if it has any, and otherwise the caller's.
    /// </summary>
    public Caller CredentialsFor(Caller caller)
    {
        if (proxyCredentials.Authorization is not { } header)
        {
            return caller;
        }

        if (caller.NamesProduct)
        {
            return caller.WithAuthorization(header);
        }

        // The proxy's identity is built again only when its credentials have been replaced.
        var proxy = _proxyAsCaller;
        if (proxy is null || proxy.Headers[0].Value != header)
        {
            proxy = caller.WithAuthorization(header);
            _proxyAsCaller = proxy;
        }

        return proxy;
    }

    /// <returns>
    /// Null if there is no such pipeline. The same object is returned as long as the definition stays the same.
    /// </returns>
    public async Task<StoredPipeline?> FindPipelineAsync(string id, Caller caller, long arrivedAt)
    {
        if (id.Length == 0)
        {
            return null;
        }

        // The API reads a comma as a list, so a wildcard takes its place and the answer is searched.
        var answer = await GetAsync(
            RequestTarget.PathOf("_ingest", "pipeline", id.Replace(',', '*')),
            PipelinePrivilege,
            caller,
            arrivedAt
        );
        var isError = answer["status"] is NumberValue;
        if (isError || answer[id] is not MapValue { UnopenedJson: { } json })
        {
            return null;
        }

        if (_opened.TryGetValue(id, out var known) && known.Json.Span.SequenceEqual(json.Span))
        {
            return known.Pipeline;
        }

        var pipeline = StoredForm.Open(id, new PipelineDefinition(new MapValue(json)));
        if (_opened.Count >= MaxKeptPipelines)
        {
            _opened.Clear();
        }

        _opened[id] = (json, pipeline);
        return pipeline;
    }

    /// <summary>
    /// Looks up a path and query. An answer of 400 or 404 is returned like any other. Requests share the answer, so it
    /// must not be changed.
    /// </summary>
    public Task<MapValue> GetAsync(string target, string privilege, Caller caller, long arrivedAt)
    {
        var credentials = CredentialsFor(caller);
        return _shared.GetAsync((credentials.Key, target), arrivedAt, async () =>
        {
            using var response = await client.LookUpAsync(
                new ClusterRequest(HttpMethod.Get, new RequestTarget(target), credentials.Headers) { Accept = Json }
            );

            // A hosted cluster that does not offer an API, such as legacy templates, holds nothing of that kind.
            var hasNone =
                response.SaysRouteIsMissing
                || response is { Status: StatusCodes.Status404NotFound, Body.IsEmpty: true };
            return hasNone ? [] : Read(response, privilege, credentials == caller, 400, 404);
        });
    }

    public IndexLookup Indices(Caller caller, long arrivedAt) =>
        new(Engine, (target, privilege) => GetAsync(target, privilege, caller, arrivedAt));

    public SimulateBatcher BatcherFor(InlinePipeline steps, Caller caller) =>
        new(steps.Json, body => SimulateAsync(steps, body, caller));

    public void Dispose() => _simulations.Dispose();

    private async Task<MapValue> SimulateAsync(InlinePipeline steps, OutputBuffer body, Caller caller)
    {
        var credentials = steps.AsCaller ? caller : CredentialsFor(caller);
        var target = new RequestTarget("/_ingest/pipeline/_simulate");
        var request = new ClusterRequest(HttpMethod.Post, target, credentials.Headers)
        {
            Body = body,
            Accept = Json,
            ContentType = Json,
        };
        if (!await _simulations.WaitAsync(limits?.QueueTimeout ?? Timeout.InfiniteTimeSpan))
        {
            throw NoTurnToDelegate();
        }

        try
        {
            using var response = await client.SimulateAsync(request);
            if (response.Status == StatusCodes.Status413PayloadTooLarge)
            {
                return new MapValue { ["error"] = IngestException.IllegalArgument(TooLarge).ToError() };
            }

            return Read(response, PipelinePrivilege, asCaller: credentials == caller, 400, 500);
        }
        finally
        {
            _simulations.Release();
        }
    }

    private ProxyException NoTurnToDelegate() =>
        ProxyException.Overloaded(
            $"the cluster was busy with the delegated steps of other requests for the {limits?.QueueTimeout:c} of "
                + $"{RequestOptions.Section}:{nameof(RequestOptions.QueueTimeout)}"
        );

    private static string TooLarge =>
        "a step that runs in the cluster may read this document's file, "
        + "and the document is larger than the cluster's http.max_content_length";

    private static MapValue Read(
        ClusterResponse response,
        string privilege,
        bool asCaller,
        params ReadOnlySpan<int> acceptedErrors
    )
    {
        var status = response.Status;
        if (status is 401 or 403)
        {
            throw LookupForbiddenException.For(status, privilege, asCaller);
        }

        var isAnswer = status == 200 || acceptedErrors.Contains(status);
        if (isAnswer && JsonReader.TryReadObject(ResultBytes.Mark(response.Body.ToArray())) is { } answer)
        {
            return answer;
        }

        throw new ProxyException(
            status is 429 or 503 ? status : StatusCodes.Status502BadGateway,
            response.ErrorType,
            $"a call from ingest-proxy to the cluster failed: {response.Reason}"
        );
    }
}
