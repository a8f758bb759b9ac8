using IngestProxy.Benchmarks.Load;
using IngestProxy.Benchmarks.Report;
using IngestProxy.Benchmarks.Rig;

namespace IngestProxy.Benchmarks.Rows;

/// <summary>
/// Real indexing in three ways: files through the proxy, the text that it makes of them sent directly, and files to Tika.
/// </summary>
internal static class IndexingRows
{
    private static readonly TimeSpan Duration = TimeSpan.FromSeconds(2.5);

    public static IEnumerable<Result> Measure(Bench bench)
    {
        bench.WarmUpExtraction();
        var files = Bulks.OfFiles(bench.Samples.Select(sample => sample.File));
        var sameBulks = Bulks.Cut(bench.Samples, sample => sample.File);
        Request[] texts = [.. sameBulks.Select(bulk => Bulks.Of(bulk.Select(sample => sample.Extracted)))];
        Func<Turn> Prepare(Route route, Request[] bulks)
        {
            bench.WarmUp(duration => bench.Index(route, bulks, duration));
            return () => bench.Index(route, bulks, Duration, withCpu: true);
        }

        List<Func<Turn>> sides = [Prepare(bench.Route(bench.Proxy.Url, Steps.Extract), files), Prepare(bench.Route(bench.Node.Url), texts)];
        if (bench.HasBaseline("bulk documents a second")) sides.Add(Prepare(bench.Route(bench.Node.Url, Steps.Extract), files));
        var turns = bench.Interleave([.. sides]);

        if (turns is [var ours, var direct, var theirs])
        {
            yield return new Result("Bulk documents a second, against Tika", Target.AtLeast(3), "/s",
                Side.Rates("proxy", ours), Side.Rates("Tika", theirs));
            bench.Notes.Add($"Sent the extracted text, the node indexes {Side.Rates("", direct).Median:0} documents a second.");
        }

        yield return new Result("The node's CPU, against indexing the text", Target.AtMost(1.2), "ms",
            new Side("proxy", [.. turns[0].Select(turn => turn.NodeMilliseconds)]),
            new Side("direct", [.. turns[1].Select(turn => turn.NodeMilliseconds)]));
    }
}
