using System.Diagnostics;
using IngestProxy.Cluster;
using IngestProxy.Commands.Remote;
using IngestProxy.Commands.Terminal;
using IngestProxy.Http;
using IngestProxy.Lookups;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;
using IngestProxy.Settings;

namespace IngestProxy.Commands.Moving;

/// <summary>The cluster as the server would meet it: with its settings, its failover and its look-ups.</summary>
internal sealed class ClusterAccess : IDisposable
{
    private readonly ClusterConnection _connection;
    private readonly ClusterLookups _lookups;
    private readonly Caller _self;

    public ClusterAccess(ProxySettings settings)
    {
        Settings = settings;
        _connection = new ClusterConnection(settings.Upstream, aws: settings.Aws);
        _lookups = _connection.CreateLookups();
        _self = _lookups.CredentialsFor(new Caller(new HeaderDictionary()));
    }

    public ProxySettings Settings { get; }

    public EngineKnowledge Engine => _connection.Engine;

    /// <summary>Creates a view of the cluster that uses no look-up from before now.</summary>
    public IPipelineCluster View() => new ClusterView(_lookups, _self, Stopwatch.GetTimestamp());

    /// <exception cref="ProxyException">No answer came.</exception>
    public Task<ClusterResponse> GetAsync(string target, string? node = null) =>
        _connection.Client.LookUpAsync(_connection.Request(HttpMethod.Get, target) with { Node = node });

    /// <summary>Sends a request once and never cancels it, so that the caller knows what the cluster holds.</summary>
    /// <exception cref="ProxyException">No answer came.</exception>
    public async Task<ClusterResponse> SendAsync(HttpMethod method, string target, MapValue body)
    {
        using var json = BodyFormat.Json.Write(body);
        var request = _connection.Request(method, target) with { Body = json };
        return await _connection.Client.SendAsync(request, CancellationToken.None);
    }

    /// <summary>
    /// Makes sure that the URL leads to a cluster. A proxy would show every pipeline as its original, and would turn an
    /// original that is written back into a stored form again.
    /// </summary>
    /// <exception cref="CommandException">The URL leads to a proxy.</exception>
    public async Task RefuseAProxyAsync(string? node = null)
    {
        using var answer = await GetAsync(ProxyProbe.Path, node);
        ProxyProbe.RequireCluster(node ?? _connection.Url, answer.Json);
    }

    /// <summary>Says in a user's terms why the cluster refused a call.</summary>
    public static string Explain(ClusterResponse refusal, string privilege) =>
        refusal.Status switch
        {
            401 => $"the cluster {FailedCall.WantsCredentials}",
            403 => $"the credentials lack the {privilege} privilege",
            < 300 => "the answer does not look like one from Elasticsearch or OpenSearch",
            _ => Reply.RootReasonIn(refusal.Json) ?? refusal.Reason,
        };

    public void Dispose()
    {
        _lookups.Dispose();
        _connection.Dispose();
    }
}
