using IngestProxy.Cluster;
using IngestProxy.Extraction.Input;
using IngestProxy.Http;
using IngestProxy.Lookups;
using IngestProxy.Settings;
using Microsoft.Extensions.Logging.Abstractions;

namespace IngestProxy.Commands.Remote;

/// <summary>
/// How every command reaches a cluster, or a proxy in front of one: through the server's own client, with the
/// credentials and the trust of the <c>Upstream</c> settings.
/// </summary>
internal sealed class ClusterConnection : IDisposable
{
    private const string Json = "application/json";

    private readonly UpstreamCredentials _credentials;
    private readonly UpstreamHandler _handler;

    /// <param name="options">The nodes and the credentials.</param>
    /// <param name="trust">Replaces what the options say of certificates.</param>
    /// <param name="aws">For a command that reaches the cluster as the server does. A proxy takes no signature.</param>
    /// <exception cref="SettingsException">The credentials or the authorities cannot be used.</exception>
    public ClusterConnection(UpstreamOptions options, UpstreamTrust? trust = null, AwsOptions? aws = null)
    {
        Url = options.Nodes[0];
        _credentials = new UpstreamCredentials(options);
        var nodes = new UpstreamNodes(options, NullLogger<UpstreamNodes>.Instance);
        _handler = new UpstreamHandler(nodes, trust ?? new UpstreamTrust(options), aws ?? new AwsOptions());
        Client = new ClusterClient(_handler);
    }

    /// <summary>The first node, without a slash at its end. A command with <c>--url</c> has no other.</summary>
    public string Url { get; }

    public bool UsesTls => Url.StartsWith("https:", StringComparison.OrdinalIgnoreCase);

    /// <summary>For a command that wants the server's failover and its errors.</summary>
    public ClusterClient Client { get; }

    public EngineKnowledge Engine => _handler.Engine;

    /// <summary>A request in JSON, with the current credentials: their file may change while a command runs.</summary>
    public ClusterRequest Request(HttpMethod method, string target)
    {
        var headers = new HeaderDictionary { ["Authorization"] = _credentials.Authorization };
        return new ClusterRequest(method, new RequestTarget(target), headers) { Accept = Json, ContentType = Json };
    }

    public ClusterLookups CreateLookups() => new(Client, _handler, _credentials);

    /// <summary>Sends a request once, to <see cref="Url"/>. That no answer came in time is a result too.</summary>
    public async Task<Reply> TrySendAsync(ClusterRequest request, TimeSpan timeLimit, CancellationToken cancellation)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(timeLimit);
        try
        {
            using var response = await Client.SendAsync(request with { Node = Url }, deadline.Token);
            return new Reply(response.Status, response.Body.ToArray());
        }
        catch (Exception fault) when (fault is ProxyException or SpoolException or OperationCanceledException)
        {
            cancellation.ThrowIfCancellationRequested();
            var isLate = deadline.IsCancellationRequested;
            return Reply.None(isLate ? $"it took more than {timeLimit:c}" : fault.GetBaseException().Message);
        }
    }

    public void Dispose()
    {
        Client.Dispose();
        _handler.Dispose();
    }
}
