using IngestProxy.Benchmarks.Documents;
using IngestProxy.Benchmarks.Load;
using IngestProxy.Benchmarks.Report;
using IngestProxy.Benchmarks.Rig;

namespace IngestProxy.Benchmarks.Rows;

/// <summary>Requests that the proxy has nothing to do for, against nginx in front of the same node.</summary>
internal static class PassThroughRows
{
    private const int SearchClients = 16;
    private static readonly TimeSpan Duration = TimeSpan.FromSeconds(1.5);

    public static IEnumerable<Result> Measure(Bench bench)
    {
        if (Nginx.Find() is not { } program)
        {
            bench.Notes.Add("Skipped searches and plain bulks: there is no nginx in PATH.");
            yield break;
        }

        using var nginx = new Nginx(program, bench.Node.Url);
        Result Compare(string what, double target, Func<Uri, Func<TimeSpan, Turn>> prepare)
        {
            var ours = prepare(bench.Proxy.Url);
            var theirs = prepare(nginx.Url);
            bench.WarmUp(theirs);
            bench.WarmUp(ours);
            var turns = bench.Interleave(() => ours(Duration), () => theirs(Duration));
            return new Result(
                $"{what} a second, against nginx",
                Target.AtLeast(target),
                "/s",
                Side.Rates("proxy", turns[0]),
                Side.Rates("nginx", turns[1])
            );
        }

        var searches = Searches.Prepare(bench);
        yield return Compare("Searches", target: 0.95, server =>
            duration => Driver.Saturate(new Route(server, searches.Index), searches.Requests, duration, SearchClients)
        );

        var bulks = Searches.Notes(new Prose(2), bulks: 20);
        yield return Compare("Plain bulk documents", target: 0.85, server =>
        {
            var route = bench.Route(server);
            return duration => bench.Index(route, bulks, duration);
        });
    }
}
