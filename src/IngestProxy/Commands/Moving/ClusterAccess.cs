using System.Diagnostics;
using IngestProxy.Cluster;
using IngestProxy.Commands.Remote;
using IngestProxy.Commands.Terminal;
using IngestProxy.Http;
using IngestProxy.Lookups;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;
using IngestProxy.Settings;
using Microsoft.Extensions.Logging.Abstractions;

namespace IngestProxy.Commands.Moving;

/// <summary>The cluster, reached by the code and with the settings with which the server would reach it.</summary>
internal sealed class ClusterAccess : IDisposable
{
    private const string Json = "application/json";

    private readonly UpstreamHandler _handler;
    private readonly ClusterClient _client;
    private readonly ClusterLookups _lookups;
    private readonly Caller _self;

    public ClusterAccess(ProxySettings settings)
    {
        Settings = settings;
        _handler = new UpstreamHandler(new UpstreamNodes(settings.Upstream, NullLogger<UpstreamNodes>.Instance), settings.Trust);
        _client = new ClusterClient(_handler);
        _lookups = new ClusterLookups(_client, _handler, settings.Credentials);
        _self = _lookups.CredentialsFor(new Caller(new HeaderDictionary()));
    }

    public ProxySettings Settings { get; }

    /// <summary>The cluster as it is from now on.</summary>
    public IPipelineCluster View() => new ClusterView(_lookups, _self, Stopwatch.GetTimestamp());

    /// <exception cref="ProxyException">No answer came.</exception>
    public Task<ClusterResponse> GetAsync(string target, string? node = null) =>
        _client.LookUpAsync(Request(HttpMethod.Get, target) with { Node = node });

    /// <summary>Sends it once, and is not cut short, so that the caller knows what the cluster holds.</summary>
    /// <exception cref="ProxyException">No answer came.</exception>
    public async Task<ClusterResponse> SendAsync(HttpMethod method, string target, MapValue body)
    {
        using var json = BodyFormat.Json.Write(body);
        return await _client.SendAsync(Request(method, target) with { Body = json, ContentType = Json }, CancellationToken.None);
    }

    /// <summary>A proxy shows every pipeline as its original, and would wrap an original that is written back.</summary>
    /// <exception cref="CommandException">It is one.</exception>
    public async Task RefuseAProxyAsync(string? node = null)
    {
        using var answer = await GetAsync(ProxyProbe.Path, node);
        ProxyProbe.RequireCluster(node ?? Settings.Upstream.Urls, answer.Json);
    }

    /// <summary>What a refusal means, and what to do about it.</summary>
    public static string Explain(ClusterResponse refusal, string privilege) => refusal.Status switch
    {
        401 => $"the cluster {FailedCall.WantsCredentials}",
        403 => $"the credentials lack the {privilege} privilege",
        < 300 => "the answer is not a cluster's",
        _ => (refusal.Json?.Find("error", "root_cause") as ListValue)?.OfType<MapValue>().FirstOrDefault()?["reason"]?.AsText()
            ?? refusal.Reason,
    };

    public void Dispose()
    {
        _lookups.Dispose();
        _client.Dispose();
        _handler.Dispose();
    }

    private ClusterRequest Request(HttpMethod method, string target) =>
        new(method, new RequestTarget(target), _self.Credentials) { Accept = Json };
}
