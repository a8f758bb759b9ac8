using IngestProxy.Benchmarks.Load;
using IngestProxy.Benchmarks.Report;
using IngestProxy.Benchmarks.Rig;

namespace IngestProxy.Benchmarks.Rows;

/// <summary>
/// Real indexing in three ways: files through the proxy, the text that it makes of them sent directly, and files to
/// Tika. The text is sent both at the proxy's rate and at full speed, since a node spends less on each document the
/// faster they come.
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
        Route Warm(Route route, Request[] bulks)
        {
            bench.WarmUp(duration => bench.Index(route, bulks, duration));
            return route;
        }

        var proxy = Warm(bench.Route(bench.Proxy.Url, Steps.Extract), files);
        var direct = Warm(bench.Route(bench.Node.Url), texts);
        Turn? latest = null;
        List<Func<Turn>> sides =
        [
            () => latest = bench.Index(proxy, files, Duration, withCpu: true),
            () => bench.Index(direct, texts, Duration, withCpu: true, latest?.Rate),
            () => bench.Index(direct, texts, Duration, withCpu: true),
        ];
        if (bench.HasBaseline("bulk documents a second"))
        {
            var tika = Warm(bench.Route(bench.Node.Url, Steps.Extract), files);
            sides.Add(() => bench.Index(tika, files, Duration, withCpu: true));
        }

        var turns = bench.Interleave([.. sides]);
        if (turns is [var ours, _, var fullSpeed, var theirs])
        {
            yield return new Result(
                "Bulk documents a second, against Tika",
                Target.AtLeast(6),
                "/s",
                Side.Rates("proxy", ours),
                Side.Rates("Tika", theirs)
            );
            bench.Notes.Add(
                $"Sent the extracted text, the node indexes {Side.Rates("", fullSpeed).Median:0} documents a second."
            );
        }

        yield return NodeCpu("at that rate", turns[0], turns[1]);
        yield return NodeCpu("at full speed", turns[0], turns[2]);
    }

    private static Result NodeCpu(string pace, Turn[] ours, Turn[] direct) =>
        new(
            $"The node's CPU, against text {pace}",
            Target.AtMost(1.2),
            "ms",
            new Side("proxy", [.. ours.Select(turn => turn.NodeMilliseconds)]),
            new Side("direct", [.. direct.Select(turn => turn.NodeMilliseconds)])
        );
}
