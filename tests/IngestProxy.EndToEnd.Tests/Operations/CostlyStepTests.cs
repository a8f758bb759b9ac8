using System.Diagnostics;
using System.Text.Json.Nodes;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Operations;

/// <summary>Documents that make steps costly, in a proxy whose heap could not hold what they ask for.</summary>
public sealed class CostlyStepTests(TestBed bed) : EngineTest(bed)
{
    private const string Xml = """{"xml":{"field":"x"}}""";
    private const string KeepLittle = """{"remove":{"keep":["k"]}},{"xml":{"field":"none","ignore_missing":true}}""";

    [Theory]
    [InlineData("content model", "Extraction:MaxMemoryBytes")]
    [InlineData("many elements", "Extraction:MaxMemoryBytes")]
    [InlineData("deep text", "Extraction:MaxResultBytes")]
    [InlineData("gsub", "Extraction:MaxResultBytes")]
    [InlineData("doubling", "Pipelines:MaxStepMemoryBytes")]
    public async Task A_costly_document_fails_alone_and_names_the_setting(string kind, string setting)
    {
        await using var proxy = await StartSmallProxyAsync();
        var (steps, costly) = kind switch
        {
            "content model" => (
                """{"xml":{"field":"x","layout":"flat"}}""",
                $"<!DOCTYPE r [<!ELEMENT r (a{Repeat(",a", 100_000)})>]><r/>"
            ),
            "many elements" => (Xml, $"<r>{Repeat("<a>x</a>", 1_500_000)}</r>"),
            "deep text" => ("""{"xml":{"field":"x","xpath":{"//a":"all"}}}""", DeepText(levels: 200, length: 60_000)),
            "gsub" => ("""{"gsub":{"field":"x","pattern":"t","replacement":"0123456789"}}""", Repeat("t", 1_000_000)),
            _ => (Repeat("""{"set":{"field":"x","value":"{{x}}{{x}}"}},""", 14).TrimEnd(','), Repeat("t", 100_000)),
        };
        await StoreAsync($"{steps},{KeepLittle}", through: proxy.Api);

        var answer = await BulkAsync(proxy, ["<a/>", costly, "<b/>"]);

        Assert.Equal([("0", 201), ("1", 400), ("2", 201)], answer.Statuses);
        Assert.Contains(setting, answer.Text("items.1.index.error.reason"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Results_that_would_fill_the_heap_together_take_turns_and_are_all_written()
    {
        await using var proxy = await StartSmallProxyAsync();

        // Each document holds 6 MB while it waits for a worker again, behind all the others.
        const string Multiply = """{"xml":{"field":"x","store_xml":false,"xpath":{"//a":"all"}}}""";
        const string KeepOne = """{"rename":{"field":"all.0","target_field":"k"}}""";
        await StoreAsync($"{Multiply},{Xml},{KeepOne},{KeepLittle}", through: proxy.Api);

        var answer = await BulkAsync(proxy, Enumerable.Repeat(DeepText(levels: 150, length: 40_000), 60));

        Assert.Equal(Enumerable.Repeat(201, 60), answer.Statuses.Select(item => item.Status));
        await AssertStoredAsync($$"""{"k":"{{Repeat("t", 40_000)}}"}""", id: "59");
    }

    [Fact]
    public async Task Xml_that_a_worker_has_read_is_stored_and_simulated_like_any_other()
    {
        await StoreAsync(Xml);
        var source = new JsonObject { ["x"] = $"<r>{Repeat("<a n='1'>é</a>", 20_000)}</r>" }.ToJsonString();
        var items = string.Join(',', Enumerable.Repeat("""{"n":"1","#text":"é"}""", 20_000));
        var expected = $$"""{"x":{"r":{"a":[{{items}}]} } }""";

        (await WriteAsync(source)).Expect(201);
        var simulated = await Proxy.PostAsync(
            $"/_ingest/pipeline/{Name}/_simulate?pretty",
            $$"""{"docs":[{"_source":{{source}} }]}"""
        );

        await AssertStoredAsync(expected);
        Answer.AssertJson(expected, simulated.Json["docs"]![0]!["doc"]!["_source"]!);
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static string DeepText(int levels, int length) =>
        Repeat("<a>", levels) + Repeat("t", length) + Repeat("</a>", levels);

    private Task<Answer> BulkAsync(ProxyProcess proxy, IEnumerable<string> values) =>
        proxy.Api.BulkAsync(
            $"/{Name}/_bulk?pipeline={Name}",
            values.SelectMany((value, id) => new[] { Action("index", id), $$"""{"x":"{{value}}"}""" })
        );

    private Task<ProxyProcess> StartSmallProxyAsync()
    {
        string[] arguments =
        [
            "serve",
            "--upstream",
            $"{Engine.Url}",
            "--urls",
            "http://127.0.0.1:0",
            "--Extraction:Workers=1",
            $"--Extraction:MaxMemoryBytes={128 << 20}",
            $"--Extraction:MaxResultBytes={8 << 20}",
            $"--Pipelines:MaxStepMemoryBytes={32 << 20}",
        ];
        var start = new ProcessStartInfo(ProxyProcess.Program, arguments);
        start.Environment["DOTNET_GCHeapHardLimit"] = $"{192 << 20:X}";
        return ProxyProcess.StartAsync(start);
    }
}
