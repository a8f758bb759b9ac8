using IngestProxy.Http;

namespace IngestProxy.Cluster;

/// <summary>Asks each node whether it is there: for readiness, and, where there are several, again and again for failover.</summary>
internal sealed class NodeChecks(ClusterClient client, UpstreamNodes nodes) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly SharedLookup<string, string?> _checks = new();

    /// <returns>Null as soon as any node answers; else what is wrong with the last.</returns>
    public async Task<string?> FindProblemAsync(long notBefore)
    {
        string? problem = null;
        await foreach (var check in Task.WhenEach(CheckAll(notBefore)))
        {
            if ((problem = await check) is null) break;
        }

        return problem;
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval);
        while (nodes.Urls.Count > 1 && await timer.WaitForNextTickAsync(stoppingToken)) _ = CheckAll(notBefore: 0);
    }

    private List<Task<string?>> CheckAll(long notBefore) => [.. nodes.Urls.Select(url => _checks.GetAsync(url, notBefore, async () =>
    {
        var problem = await CheckAsync(url);
        nodes.Report(url, problem);
        return problem;
    }))];

    // A node that asks for credentials is up.
    private async Task<string?> CheckAsync(string url)
    {
        using var deadline = new CancellationTokenSource(Patience);
        try
        {
            using var response = await client.SendAsync(
                new ClusterRequest(HttpMethod.Head, new RequestTarget("/"), []) { Node = url }, deadline.Token);
            return response.Status < 500 ? null : $"the cluster answers with status {response.Status}";
        }
        catch (ProxyException fault)
        {
            return fault.Message;
        }
        catch (OperationCanceledException)
        {
            return $"the cluster did not answer within {Patience:c}";
        }
    }
}
