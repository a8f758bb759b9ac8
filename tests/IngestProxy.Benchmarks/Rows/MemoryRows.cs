using IngestProxy.Benchmarks.Load;
using IngestProxy.Benchmarks.Report;
using IngestProxy.Benchmarks.Rig;

namespace IngestProxy.Benchmarks.Rows;

/// <summary>
/// The PSS of a proxy and its two workers: idle after each of several starts, then at its peak while the last is sent
/// every file.
/// </summary>
internal static class MemoryRows
{
    private const int Workers = 2;
    private static readonly TimeSpan Duration = TimeSpan.FromSeconds(3),
        Interval = TimeSpan.FromMilliseconds(50);

    public static IEnumerable<Result> Measure(Bench bench)
    {
        if (bench.Documents.Length == 0)
        {
            throw new BenchmarkException("the corpus has no files");
        }

        var idle = bench.Interleave(() =>
        {
            using var started = bench.StartProxy(Workers);
            Thread.Sleep(TimeSpan.FromSeconds(1.5));
            var running = started.Processes.Children().Length;
            if (running != Workers)
            {
                throw new BenchmarkException($"an idle proxy has {running} workers");
            }

            return started.Processes.Megabytes();
        });
        yield return new Result("Memory with two workers, idle", Target.AtMost(104), "MB", new Side("proxy", idle[0]));

        using var proxy = bench.StartProxy(Workers);
        var route = bench.Route(proxy.Url, Steps.ExtractAndDrop);
        var bulks = Bulks.OfFiles(bench.Documents);
        var peaks = bench.Interleave(() =>
        {
            var load = Driver.InBackground(() => Driver.Saturate(route, bulks, Duration));
            var peak = 0.0;
            for (; !load.IsCompleted; Thread.Sleep(Interval))
            {
                peak = Math.Max(peak, proxy.Processes.Megabytes());
            }

            load.GetAwaiter().GetResult();
            return peak;
        });
        yield return new Result(
            "Memory with two workers, peak under load",
            Target.AtMost(278),
            "MB",
            new Side("proxy", peaks[0])
        );
    }
}
