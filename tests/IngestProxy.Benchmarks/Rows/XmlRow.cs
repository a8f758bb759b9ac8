using System.Text.Json.Nodes;
using IngestProxy.Benchmarks.Documents;
using IngestProxy.Benchmarks.Load;
using IngestProxy.Benchmarks.Report;
using IngestProxy.Benchmarks.Rig;

namespace IngestProxy.Benchmarks.Rows;

/// <summary>
/// Orders of 1 to 3 kB in bulks of 100: as XML through the proxy, against the JSON that it makes of them sent directly.
/// </summary>
internal static class XmlRow
{
    private const string Step = """{"xml":{"field":"entry"}}""";
    private static readonly TimeSpan Duration = TimeSpan.FromSeconds(1.5);

    public static IEnumerable<Result> Measure(Bench bench)
    {
        var prose = new Prose(3);
        string Source() => new JsonObject { ["entry"] = Order(prose) }.ToJsonString(Sample.Plain);
        string[] sources = [.. Enumerable.Range(0, 500).Select(_ => Source())];
        var results = sources.Select(source =>
            bench.Proxy.Url.Simulate(Step, source)?.ToJsonString(Sample.Plain)
            ?? throw new BenchmarkException("xml failed on an order")
        );
        Func<Turn> Prepare(Route route, IEnumerable<string> documents)
        {
            Request[] bulks = [.. documents.Chunk(100).Select(Bulks.Of)];
            bench.WarmUp(duration => bench.Index(route, bulks, duration));
            return () => bench.Index(route, bulks, Duration);
        }

        var turns = bench.Interleave(
            Prepare(bench.Route(bench.Proxy.Url, Step), sources),
            Prepare(bench.Route(bench.Node.Url), results)
        );
        yield return new Result(
            "xml documents a second, against JSON",
            Target.AtLeast(0.85),
            "/s",
            Side.Rates("proxy", turns[0]),
            Side.Rates("direct", turns[1])
        );
    }

    private static string Order(Prose prose)
    {
        string Line(int number) =>
            $"""
                  <line number="{number}">
                    <article code="{prose.Hex()}">{prose.Heading()}</article>
                    <quantity>{prose.Between(1, 40)}</quantity>
                    <price currency="EUR">{prose.Amount()}</price>
                  </line>

                """;

        return $"""
            <?xml version="1.0" encoding="UTF-8"?>
            <order id="{prose.Hex()}" date="{prose.Date():yyyy-MM-dd}">
              <customer><name>{prose.Person()}</name><street>{prose.Name()} Road</street><town>{prose.Name()}</town></customer>
            {Prose.Repeat(prose.Between(2, 12), Line)}  <note>{prose.Paragraph()}</note>
            </order>
            """;
    }
}
