using IngestProxy.Benchmarks.Load;
using IngestProxy.Benchmarks.Report;
using IngestProxy.Benchmarks.Rig;

namespace IngestProxy.Benchmarks.Rows;

/// <summary>
/// Steady searches while files arrive at half the rate that Tika can take. On the proxy's side both go through it.
/// </summary>
internal static class LatencyRow
{
    private const int SearchesPerSecond = 200,
        SearchClients = 32;
    private static readonly TimeSpan LeastDuration = TimeSpan.FromSeconds(3);

    public static IEnumerable<Result> Measure(Bench bench)
    {
        if (!bench.HasBaseline("search latency"))
        {
            yield break;
        }

        bench.WarmUpExtraction();
        var searches = Searches.Prepare(bench);
        var bulks = Bulks.OfFiles(bench.Samples.Select(sample => sample.File));
        var ours = bench.Route(bench.Proxy.Url, Steps.Extract);
        var theirs = bench.Route(bench.Node.Url, Steps.Extract);
        foreach (var route in new[] { ours, theirs })
        {
            bench.WarmUp(duration =>
                Driver.Saturate(new Route(route.Server, searches.Index), searches.Requests, duration)
            );
            bench.Index(route, bulks, TimeSpan.Zero);
        }

        var rate = bench.Index(theirs, bulks, LeastDuration).Rate / 2;
        var pass = TimeSpan.FromSeconds(bulks.Sum(bulk => bulk.Items) / rate);
        var passes = (int)Math.Ceiling(LeastDuration / pass);
        var duration = pass * passes;
        bench.Notes.Add(
            $"Search latency is for {SearchesPerSecond} searches and {rate:0} files a second on both sides."
        );

        double Run(Route route)
        {
            bench.Node.Empty(route.Index);
            var load = Driver.InBackground(() =>
                Driver.Offer(route, bulks, passes * bulks.Length, duration, Driver.Clients)
            );
            var count = (int)(SearchesPerSecond * duration.TotalSeconds);
            var latencies = Driver.Offer(
                new Route(route.Server, searches.Index),
                searches.Requests,
                count,
                duration,
                SearchClients
            );
            load.GetAwaiter().GetResult();
            bench.Node.Refresh(route.Index);
            return Spread.Percentile(latencies, 99);
        }

        var figures = bench.Interleave(() => Run(ours), () => Run(theirs));
        yield return new Result(
            "Search p99 under a file load, against Tika",
            Target.AtMost(1),
            "ms",
            new Side("proxy", figures[0]),
            new Side("Tika", figures[1])
        );
    }
}
