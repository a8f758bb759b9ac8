using System.Text;
using IngestProxy.Benchmarks.Load;
using IngestProxy.Benchmarks.Report;
using IngestProxy.Benchmarks.Rig;

namespace IngestProxy.Benchmarks.Rows;

/// <summary>
/// The look-ups that four proxies make on one node, each with one client that sends small files one by one. A pipeline
/// with a tail sends a marker, which spares look-ups. One without a tail does not.
/// </summary>
internal static class LookupRow
{
    private const string Tail = """{"set":{"field":"seen","value":true}}""";
    private static readonly TimeSpan Duration = TimeSpan.FromSeconds(2);

    public static IEnumerable<Result> Measure(Bench bench)
    {
        using Server first = bench.StartProxy(1),
            second = bench.StartProxy(1),
            third = bench.StartProxy(1),
            fourth = bench.StartProxy(1);
        Server[] proxies = [first, second, third, fourth];
        Request[] writes =
        [
            new Request("_doc", Encoding.ASCII.GetBytes("""{"data":"SGlnaCB3YXRlciBhdCBub29u"}"""), Items: 1),
        ];

        long CountLookups() =>
            proxies.Sum(proxy => proxy.Url.SumOfMetric("ingest_proxy_upstream_duration_seconds_count", "\"GET\""));

        Func<(double Lookups, double Rate)> Prepare(string steps)
        {
            var route = bench.Route(first.Url, steps);
            return () =>
            {
                var before = CountLookups();
                var turns = proxies
                    .Select(proxy =>
                        Driver.InBackground(() =>
                            Driver.Saturate(route with { Server = proxy.Url }, writes, Duration, clients: 1)
                        )
                    )
                    .ToList()
                    .ConvertAll(turn => turn.Result);
                return (
                    100.0 * (CountLookups() - before) / turns.Sum(turn => turn.Accepted),
                    turns.Sum(turn => turn.Rate)
                );
            };
        }

        var rounds = bench.Interleave(Prepare($"{Steps.Extract},{Tail}"), Prepare(Steps.Extract));
        var withTail = rounds[0];
        var withoutTail = rounds[1];
        bench.Notes.Add(
            "Writes a second through four proxies: "
                + $"{Spread.Of(withTail.Select(round => round.Rate)).Median:0} with a tail,"
                + $" {Spread.Of(withoutTail.Select(round => round.Rate)).Median:0} without."
        );
        yield return new Result(
            "Look-ups of four proxies, with a marker against without",
            Target.AtMost(0.1),
            "/100 writes",
            new Side("marker", [.. withTail.Select(round => round.Lookups)]),
            new Side("none", [.. withoutTail.Select(round => round.Lookups)])
        );
    }
}
