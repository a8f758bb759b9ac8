using IngestProxy.Benchmarks.Load;
using IngestProxy.Benchmarks.Report;
using IngestProxy.Benchmarks.Rig;

namespace IngestProxy.Benchmarks.Rows;

/// <summary>
/// The CPU time to receive and extract a document, in a pipeline that ends with <c>drop</c>. Tika's side is the node's.
/// The proxy's side is its own, its workers', and the node's for taking the text and dropping it.
/// </summary>
internal static class CpuRows
{
    // The node's CPU time can be read once a second, to a hundredth.
    private static readonly TimeSpan FormatTurn = TimeSpan.FromSeconds(1),
        MixedTurn = TimeSpan.FromSeconds(2);

    public static IEnumerable<Result> Measure(Bench bench)
    {
        if (!bench.HasBaseline("the CPU for each document"))
        {
            yield break;
        }

        bench.WarmUpExtraction();
        var ours = bench.Route(bench.Proxy.Url, Steps.ExtractAndDrop);
        var theirs = bench.Route(bench.Node.Url, Steps.ExtractAndDrop);

        Result Compare(string name, Sample[] samples, double target, TimeSpan duration)
        {
            var bulks = Bulks.OfFiles(samples.Select(sample => sample.File));
            var turns = bench.Interleave(
                () => Run(bench, ours, bulks, duration),
                () => Run(bench, theirs, bulks, duration)
            );
            return new Result(
                $"Less CPU than Tika: {name} ({samples.Length})",
                Target.AtLeast(target),
                "ms",
                new Side("proxy", [.. turns[0].Select(turn => turn.ProxyMilliseconds + turn.NodeMilliseconds)]),
                new Side("Tika", [.. turns[1].Select(turn => turn.NodeMilliseconds)])
            )
            {
                IsSaving = true,
                Part = new Side("in the node", [.. turns[0].Select(turn => turn.NodeMilliseconds)]),
            };
        }

        yield return Compare("all files", bench.Samples, target: 12, MixedTurn);
        foreach (
            var format in bench
                .Samples.GroupBy(sample => sample.Format)
                .OrderBy(group => (-TargetOf(group.Key), group.Key))
        )
        {
            yield return Compare(format.Key, [.. format], TargetOf(format.Key), FormatTurn);
        }
    }

    private static double TargetOf(string format) =>
        format switch
        {
            "docx" or "xlsx" or "pptx" => 8,
            _ => 6,
        };

    private static Turn Run(Bench bench, Route route, Request[] bulks, TimeSpan duration)
    {
        var before = bench.Node.CpuSeconds();
        var turn = bench.WithProxyCpu(() => Driver.Saturate(route, bulks, duration));
        return turn with { NodeCpuSeconds = bench.Node.CpuSeconds() - before };
    }
}
