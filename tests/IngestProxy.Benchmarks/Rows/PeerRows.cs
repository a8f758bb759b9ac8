using IngestProxy.Benchmarks.Load;
using IngestProxy.Benchmarks.Report;
using IngestProxy.Benchmarks.Rig;

namespace IngestProxy.Benchmarks.Rows;

/// <summary>
/// The CPU time to make Markdown of whole files. The proxy's side is its own and its workers', with HTTP and the way to
/// the worker and back. A peer is called in its own process.
/// </summary>
internal static class PeerRows
{
    private const string Markdown = "/_proxy/extract?properties=markdown&indexed_chars=-1";
    private static readonly TimeSpan Duration = TimeSpan.FromSeconds(1);

    private static readonly (string Format, string Peer, double Target)[] Contests =
    [
        ("pdf", "liteparse", 4),
        ("pdf", "pdf-inspector", 4),
        ("docx", "anydoc", 1.5),
        ("pptx", "anydoc", 1.5),
        ("xlsx", "anydoc", 1.5),
    ];

    public static IEnumerable<Result> Measure(Bench bench)
    {
        if (bench.Options.PeerModules is not { } modules)
        {
            bench.Notes.Add("Skipped the other readers of Markdown: ./dev bench --peers installs them.");
            yield break;
        }

        var folder = Directory.CreateTempSubdirectory("ingest-proxy-bench-");
        try
        {
            foreach (var (format, peer, target) in Contests)
            {
                if (Compare(bench, format, new Peer(peer, modules), target, folder.FullName) is { } result)
                {
                    yield return result;
                }
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    // Null if the two have no such file that both read.
    private static Result? Compare(Bench bench, string format, Peer peer, double target, string folder)
    {
        var files = bench
            .Samples.Where(sample => sample.Format.StartsWith(format, StringComparison.Ordinal))
            .Index()
            .ToDictionary(sample => Path.Combine(folder, $"{sample.Index}.{format}"), sample => sample.Item.File.Bytes);
        foreach (var (path, bytes) in files)
        {
            File.WriteAllBytes(path, bytes);
        }

        if (peer.Readable([.. files.Keys]) is not [_, ..] paths)
        {
            return null;
        }

        var route = new Route(bench.Proxy.Url, Index: "");
        Request[] requests = [.. paths.Select(path => new Request(Markdown, files[path], Items: 1))];
        bench.WarmUp(duration => Driver.Saturate(route, requests, duration));
        var times = bench.Interleave(
            () => bench.WithProxyCpu(() => Driver.Saturate(route, requests, Duration)).ProxyMilliseconds,
            () => peer.Milliseconds(paths, Duration)
        );
        return new Result(
            $"Less CPU for Markdown than {peer.Name}: {format} ({paths.Length})",
            Target.AtLeast(target),
            "ms",
            new Side("proxy", times[0]),
            new Side(peer.Name, times[1])
        )
        {
            IsSaving = true,
        };
    }
}
