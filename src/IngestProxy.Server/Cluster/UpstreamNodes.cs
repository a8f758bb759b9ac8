using IngestProxy.Settings;
using IngestProxy.Telemetry;

namespace IngestProxy.Cluster;

/// <summary>The cluster's nodes, and which of them are up. Requests go in turn to the nodes that are up.</summary>
internal sealed class UpstreamNodes(UpstreamOptions options, ILogger<UpstreamNodes> logger)
{
    private readonly string[] _urls = [.. options.Nodes];
    private readonly bool[] _down = new bool[options.Nodes.Count];
    private readonly bool[] _silent = new bool[options.Nodes.Count];
    private uint _turn;

    public IReadOnlyList<string> Urls => _urls;

    /// <summary>
    /// Picks the next node that is up. If all are marked as down, each is tried in turn, because the marks may be out
    /// of date.
    /// </summary>
    public string Next()
    {
        var turn = Interlocked.Increment(ref _turn);
        var upCount = _down.AsSpan().Count(false);
        var toSkip = (int)(turn % Math.Max(upCount, 1));
        for (var node = 0; node < _urls.Length; node++)
        {
            if (_down[node])
            {
                continue;
            }

            if (toSkip == 0)
            {
                return _urls[node];
            }

            toSkip--;
        }

        return _urls[turn % _urls.Length];
    }

    /// <summary>Whether a node has let its checks time out for so long that a request to it would only wait.</summary>
    public bool IsSilent(string url) => _silent[Array.IndexOf(_urls, url)];

    public void SetSilent(string url, bool isSilent) => _silent[Array.IndexOf(_urls, url)] = isSilent;

    /// <summary>Marks a node as up or down, and logs a change.</summary>
    /// <param name="url">One of <see cref="Urls"/>.</param>
    /// <param name="problem">What is wrong with the node, or null if it has answered.</param>
    public void Report(string url, string? problem)
    {
        var down = problem is not null;
        var wasDown = Interlocked.Exchange(ref _down[Array.IndexOf(_urls, url)], down);
        if (wasDown == down)
        {
            return;
        }

        if (problem is null)
        {
            logger.NodeUp(url);
        }
        else if (_urls.Length == 1)
        {
            logger.ClusterDown(url, problem);
        }
        else
        {
            logger.NodeDown(url, problem);
        }
    }
}
