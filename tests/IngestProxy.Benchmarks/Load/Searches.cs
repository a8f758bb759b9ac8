using System.Text;
using IngestProxy.Benchmarks.Documents;
using IngestProxy.Benchmarks.Rig;

namespace IngestProxy.Benchmarks.Load;

/// <summary>An index of 5,000 short notes, and searches for two words that each bring ten of them.</summary>
internal sealed record Searches(string Index, Request[] Requests)
{
    public static Searches Prepare(Bench bench)
    {
        var route = bench.Route(bench.Node.Url);
        var prose = new Prose(1);
        bench.Index(route, Notes(prose, bulks: 50), TimeSpan.Zero);
        string Query() => $$$$"""{"query":{"match":{"text":"{{{{prose.Noun()}}}} {{{{prose.Noun()}}}}"}}}""";
        var requests = Enumerable
            .Range(0, 100)
            .Select(_ => new Request(Request.Search, Encoding.UTF8.GetBytes(Query()), 1));
        return new Searches(route.Index, [.. requests]);
    }

    /// <summary>Bulks of 100 documents, of some 600 bytes each.</summary>
    public static Request[] Notes(Prose prose, int bulks) =>
        [
            .. Enumerable
                .Range(0, bulks * 100)
                .Select(_ =>
                    $$"""{"by":"{{prose.Person()}}","votes":{{prose.Between(0, 500)}},"text":"{{prose.Paragraph()}}"}"""
                )
                .Chunk(100)
                .Select(Bulks.Of),
        ];
}
