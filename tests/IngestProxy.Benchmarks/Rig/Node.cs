using System.Diagnostics;
using System.Text.Json.Nodes;

namespace IngestProxy.Benchmarks.Rig;

/// <summary>
/// The engine that both sides write to. What the benchmark stores there has a name of this run's, and goes at the end.
/// </summary>
internal sealed class Node : IDisposable
{
    // A node keeps its process statistics for a second.
    private static readonly TimeSpan StatisticsLife = TimeSpan.FromSeconds(1.02);

    private readonly string _prefix = $"ingest-proxy-bench-{Guid.NewGuid().ToString("N")[..12]}";
    private readonly List<string> _stored = [];
    private int _names;
    private (long Taken, double Seconds) _cpu;

    public Node(string url)
    {
        Url =
            Uri.TryCreate(url, UriKind.Absolute, out var parsed)
            && parsed is { Scheme: "http", UserInfo: "", PathAndQuery: "/" }
                ? parsed
                : throw new BenchmarkException(
                    "the node's URL must be like http://127.0.0.1:9201, without TLS, credentials or a path"
                );
        var node = Nodes("/_nodes/ingest,jvm").First();
        RunsAttachment = node["ingest"]!["processors"]!
            .AsArray()
            .Any(processor => (string?)processor!["type"] == "attachment");
        Description =
            $"{Url.Get("/")["version"]!["distribution"] ?? "elasticsearch"} {node["version"]}"
            + $" with a heap of {(long)node["jvm"]!["mem"]!["heap_max_in_bytes"]! >> 20} MiB";
    }

    public Uri Url { get; }

    public bool RunsAttachment { get; }

    public string Description { get; }

    /// <summary>The CPU time that the node has used until now.</summary>
    public double CpuSeconds()
    {
        // Where one turn follows another at once, the reading that ended the first begins the second.
        var age = Stopwatch.GetElapsedTime(_cpu.Taken);
        if (age < TimeSpan.FromMilliseconds(20))
        {
            return _cpu.Seconds;
        }

        if (age < StatisticsLife)
        {
            Thread.Sleep(StatisticsLife - age);
        }

        var milliseconds = Nodes("/_nodes/stats/process")
            .Sum(node => (long)node["process"]!["cpu"]!["total_in_millis"]!);
        _cpu = (Stopwatch.GetTimestamp(), milliseconds / 1000.0);
        return _cpu.Seconds;
    }

    /// <summary>
    /// Stores a pipeline by way of <paramref name="server"/>, the node or a proxy, and gives its name.
    /// </summary>
    public string AddPipeline(Uri server, string steps)
    {
        var name = $"{_prefix}-{_names++}";
        server.Call(HttpMethod.Put, $"/_ingest/pipeline/{name}", $$"""{"processors":[{{steps}}]}""");
        _stored.Add($"/_ingest/pipeline/{name}");
        return name;
    }

    public string AddIndex()
    {
        var name = $"{_prefix}-{_names++}";
        Create(name, """{"date_detection":false}""");
        return name;
    }

    /// <summary>
    /// Makes an index anew, so that no turn pays for another's merges. It keeps its mapping, so that none pays for
    /// that.
    /// </summary>
    public void Empty(string index)
    {
        var mappings = Url.Get($"/{index}/_mapping")[index]!["mappings"]!.ToJsonString();
        Remove($"/{index}");
        Create(index, mappings);
    }

    public void Refresh(string index) => Url.Call(HttpMethod.Post, $"/{index}/_refresh");

    public long Count(string index) => (long)Url.Get($"/{index}/_count")["count"]!;

    public void Dispose()
    {
        foreach (var path in _stored.ToArray())
        {
            Remove(path);
        }
    }

    private void Create(string index, string mappings)
    {
        Url.Call(
            HttpMethod.Put,
            $"/{index}",
            $$"""{"settings":{"number_of_shards":1,"number_of_replicas":0},"mappings":{{mappings}}}"""
        );
        _stored.Add($"/{index}");
    }

    private void Remove(string path)
    {
        Url.Call(HttpMethod.Delete, path);
        _stored.Remove(path);
    }

    private IEnumerable<JsonNode> Nodes(string path) => Url.Get(path)["nodes"]!.AsObject().Select(node => node.Value!);
}
