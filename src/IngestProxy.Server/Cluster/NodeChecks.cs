using System.Collections.Concurrent;
using System.Diagnostics;
using IngestProxy.Http;
using IngestProxy.Settings;

namespace IngestProxy.Cluster;

/// <summary>Asks each node whether it is there: at the start, for readiness, and every two seconds.</summary>
internal sealed class NodeChecks(
    ClusterClient client,
    UpstreamNodes nodes,
    UpstreamHandler upstream,
    UpstreamCredentials credentials,
    UpstreamOptions options
) : BackgroundService
{
    /// <summary>Lets a cluster's logs, and tests, tell a check from other calls.</summary>
    public const string UserAgent = "ingest-proxy-check";

    // OpenSearch's security plugin answers this path without credentials. Any other engine refuses the path, which also
    // shows that the node is up.
    private const string PathWithoutLogin = "/_plugins/_security/health";

    private const string LeadsToItself = "it leads back to this proxy";

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(3);

    private readonly SharedLookup<string, string?> _checks = new();

    // The credentials, or "" for none, that each node has refused. OpenSearch counts each further try as a failed
    // login, and then blocks the proxy's address.
    private readonly ConcurrentDictionary<string, string> _refused = new();

    // When each node that gives no answer was first asked in vain, as a timestamp.
    private readonly ConcurrentDictionary<string, long> _unansweredSince = new();

    /// <returns>Null as soon as any node answers. Otherwise the problem of the node whose check ended last.</returns>
    public async Task<string?> FindProblemAsync(long notBefore)
    {
        string? problem = null;
        await foreach (var check in Task.WhenEach(CheckAll(notBefore)))
        {
            problem = await check;
            if (problem is null)
            {
                break;
            }
        }

        return problem;
    }

    /// <summary>
    /// Checks every node once the proxy has begun to listen. Each node that cannot be used is logged.
    /// </summary>
    /// <exception cref="SettingsException">A node's URL leads to this proxy.</exception>
    public async Task CheckAtStartAsync()
    {
        var problems = await Task.WhenAll(CheckAll(Stopwatch.GetTimestamp()));
        var node = Array.IndexOf(problems, LeadsToItself);
        if (node >= 0)
        {
            throw new SettingsException(
                $"{UpstreamOptions.UrlsKey} (--upstream) names {nodes.Urls[node]}, "
                    + "which is this proxy itself. Give the URL of the cluster."
            );
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            _ = CheckAll(notBefore: 0);
        }
    }

    // A node that asks for credentials, or is too busy, counts as up.
    private string? ProblemIn(ClusterResponse response, bool isRoot) =>
        response.Status switch
        {
            401 or 403 or 429 => null,
            < 500 when !isRoot => null,

            // Amazon's serverless collections have no root.
            404 when upstream.Signer is { IsForServerless: true } => null,
            200 when Engine.FromRoot(response.Json) is not null => null,
            LoopGuard.Status => LeadsToItself,
            >= 500 => $"the cluster answers with status {response.Status}",
            _ => $"what answers there, with status {response.Status}, "
                + "is not the root of a cluster; check the URL and its path",
        };

    private List<Task<string?>> CheckAll(long notBefore) =>
        [.. nodes.Urls.Select(url => _checks.GetAsync(url, notBefore, () => CheckAndReportAsync(url)))];

    private async Task<string?> CheckAndReportAsync(string url)
    {
        var problem = await CheckAsync(url);
        if (problem != LeadsToItself)
        {
            nodes.Report(url, problem);
        }

        return problem;
    }

    private async Task<string?> CheckAsync(string url)
    {
        var authorization = credentials.Authorization;
        var wereCredentialsRefused = _refused.TryGetValue(url, out var refused) && refused == (authorization ?? "");
        var asksRoot = !wereCredentialsRefused;
        var headers = new HeaderDictionary
        {
            ["User-Agent"] = UserAgent,
            ["Authorization"] = asksRoot ? authorization : null,
        };
        var request = new ClusterRequest(HttpMethod.Get, new RequestTarget(asksRoot ? "/" : PathWithoutLogin), headers)
        {
            Node = url,
        };
        var askedAt = Stopwatch.GetTimestamp();
        using var deadline = new CancellationTokenSource(AnswerTimeout);
        try
        {
            using var response = await client.SendAsync(request, deadline.Token);
            _unansweredSince.TryRemove(url, out _);
            nodes.SetSilent(url, false);
            if (asksRoot && response.Status == StatusCodes.Status401Unauthorized)
            {
                _refused[url] = authorization ?? "";
            }

            if (asksRoot)
            {
                upstream.Engine.LearnFromRoot(response.Json);
            }

            return ProblemIn(response, asksRoot);
        }
        catch (ProxyException fault)
        {
            NoteNoAnswer(url, askedAt, hasTimedOut: false);
            return fault.Message;
        }
        catch (OperationCanceledException)
        {
            NoteNoAnswer(url, askedAt, hasTimedOut: true);
            return $"the cluster did not answer within {AnswerTimeout:c}";
        }
    }

    // A call may take any time while its node is alive. A call to a dead node would hold its spool forever, so the
    // node's connections are aborted.
    private void NoteNoAnswer(string url, long askedAt, bool hasTimedOut)
    {
        var isDead = Stopwatch.GetElapsedTime(_unansweredSince.GetOrAdd(url, askedAt)) >= options.DownTimeout;
        nodes.SetSilent(url, isDead && hasTimedOut);
        if (isDead)
        {
            upstream.Connections.Abort(url);
        }
    }
}
