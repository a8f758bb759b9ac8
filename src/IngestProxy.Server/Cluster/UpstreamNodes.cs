using IngestProxy.Settings;
using IngestProxy.Telemetry;

namespace IngestProxy.Cluster;

/// <summary>The cluster's nodes, and which of them answer. Requests go to those in turn.</summary>
internal sealed class UpstreamNodes(UpstreamOptions options, ILogger<UpstreamNodes> logger)
{
    private readonly string[] _urls = [.. options.Nodes];
    private readonly bool[] _down = new bool[options.Nodes.Count];
    private readonly bool[] _silent = new bool[options.Nodes.Count];
    private uint _turn;

    public IReadOnlyList<string> Urls => _urls;

    /// <summary>If none is thought to be up, each is tried all the same: the thought may be out of date.</summary>
    public string Next()
    {
        var turn = Interlocked.Increment(ref _turn);
        var up = _down.AsSpan().Count(false);
        for (int node = 0, skip = (int)(turn % Math.Max(up, 1)); node < _urls.Length; node++)
        {
            if (!_down[node] && skip-- == 0)
            {
                return _urls[node];
            }
        }

        return _urls[turn % _urls.Length];
    }

    /// <summary>Whether a node has let its checks time out for so long that a request to it would only wait.</summary>
    public bool IsSilent(string url) => _silent[Array.IndexOf(_urls, url)];

    public void SetSilent(string url, bool isSilent) => _silent[Array.IndexOf(_urls, url)] = isSilent;

    /// <param name="url">One of <see cref="Urls"/>.</param>
    /// <param name="problem">Null if the node has answered.</param>
    public void Report(string url, string? problem)
    {
        var down = problem is not null;
        if (Interlocked.Exchange(ref _down[Array.IndexOf(_urls, url)], down) == down)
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
