using IngestProxy.Benchmarks.Documents;
using IngestProxy.Benchmarks.Load;
using IngestProxy.Benchmarks.Report;
using IngestProxy.Benchmarks.Rig;

namespace IngestProxy.Benchmarks.Rows;

/// <summary>
/// Two workers against one, where extraction is the bottleneck: generated workbooks of 4,000 rows are read to their
/// end, and only the length of their text goes on to the node, which drops it. Under other loads the node takes much of
/// the second core.
/// </summary>
internal static class WorkersRow
{
    private static readonly TimeSpan Duration = TimeSpan.FromSeconds(1.5);

    public static IEnumerable<Result> Measure(Bench bench)
    {
        var bulks = Bulks.OfFiles([new Document("ledger.xlsx", Workbook.Write(new Prose(4), rows: 4000))]);
        Func<Turn> Prepare(Server proxy)
        {
            var route = bench.Route(
                proxy.Url,
                $"{Steps.Attachment("\"content_length\"", characters: -1)},{Steps.Drop}"
            );
            bench.WarmUp(duration => Driver.Saturate(route, bulks, duration));
            return () => Driver.Saturate(route, bulks, Duration);
        }

        using var two = bench.StartProxy(workers: 2);
        using var one = bench.StartProxy(workers: 1);
        var turns = bench.Interleave(Prepare(two), Prepare(one));
        yield return new Result(
            "Files a second, two workers against one",
            Target.AtLeast(1.7),
            "/s",
            Side.Rates("two", turns[0]),
            Side.Rates("one", turns[1])
        );
    }
}
