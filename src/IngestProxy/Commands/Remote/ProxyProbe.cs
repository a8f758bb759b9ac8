using IngestProxy.Commands.Terminal;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Commands.Remote;

/// <summary>Tells a proxy from a cluster, for the commands that need the cluster itself.</summary>
internal static class ProxyProbe
{
    /// <summary>A route that only a proxy has.</summary>
    public const string Path = "/_proxy/health/live";

    /// <exception cref="CommandException">This answer to <see cref="Path"/> is a proxy's.</exception>
    public static void RequireCluster(string url, MapValue? answer)
    {
        if (answer?["status"]?.AsText() == "up")
        {
            throw new CommandException($"{url} is an ingest-proxy. Give the cluster's own URL.");
        }
    }
}
