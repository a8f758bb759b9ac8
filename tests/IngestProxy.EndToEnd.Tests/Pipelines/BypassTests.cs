using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Pipelines;

/// <summary>Writes that go straight to the engine, and pipelines that change behind a proxy's back.</summary>
public sealed class BypassTests(TestBed bed) : EngineTest(bed)
{
    private const string Note = """{"set":{"field":"failed","value":true}}""";
    private const string InLoop = """ "field":"files","processor":{"attachment":{"field":"_ingest._value.data"}} """;

    [Theory]
    [InlineData(Extract, null)]
    [InlineData(Extract, Note)]
    [InlineData("""{"xml":{"field":"data"}}""", Note)]
    [InlineData("""{"attachment":{"field":"data","ignore_failure":true,"ignore_missing":true}}""", null)]
    [InlineData("""{"attachment":{"field":"data","on_failure":[""" + Note + "]}}", null)]
    [InlineData("""{"foreach":{"ignore_failure":true,""" + InLoop + """}},{"remove":{"field":"files"}}""", null)]
    [InlineData("""{"foreach":{"on_failure":[""" + Note + "]," + InLoop + "}}", Note)]
    public async Task A_file_sent_past_the_proxy_is_refused_whatever_catches_failures(string steps, string? onFailure)
    {
        await StoreAsync(steps, onFailure, through: TestBed.ProxyWithoutFallback);

        var answer = await WriteAsync(WithFile("a file", $"\"files\":[{WithFile("another")}]"), through: Engine);

        Assert.Matches("ingest-proxy|_field_names", answer.Text("error"));
        await AssertAbsentAsync();
    }

    [Theory]
    [InlineData(""" "ignore_missing":true """, """{"after":1}""")]
    [InlineData(""" "ignore_failure":true """, """{"after":1}""")]
    [InlineData(""" "on_failure":[""" + Note + "]", """{"after":1,"failed":true}""")]
    public async Task A_document_with_nothing_to_extract_passes_without_the_proxy(string option, string expected)
    {
        await StoreAsync($$$"""{"xml":{"field":"data",{{{option}}}}},{"set":{"field":"after","value":1}}""");

        (await WriteAsync("{}", through: Engine)).Expect(201);

        await AssertStoredAsync(expected);
    }

    [Fact]
    public async Task A_missing_field_fails_without_the_proxy_with_the_steps_own_message()
    {
        await StoreAsync("""{"xml":{"field":"data"}}""");

        Assert.Equal(
            "field [data] not present as part of path [data]",
            (await WriteAsync("{}", through: Engine)).Text("error.reason")
        );
    }

    [Fact]
    public async Task A_client_cannot_send_the_marker()
    {
        await StoreAsync(Extract);
        var marker = (await Engine.GetAsync($"/_ingest/pipeline/{Name}")).Text($"{Name}.processors.0.remove.field.0")!;
        var forged = WithFile("raw", $"\"\\u005f{marker[1..]}\":1,\"_field_names\":\"ingest-proxy\"");

        (await WriteAsync(forged)).ExpectError(400, "illegal_argument_exception", "marker");
        var bulk = await Proxy.BulkAsync(
            $"/{Name}/_bulk?pipeline={Name}",
            Action("index", 1),
            forged,
            Action("index", 2),
            WithFile("honest")
        );

        Assert.Equal([("1", 400), ("2", 201)], bulk.Statuses);
    }

    [Fact]
    public async Task A_pipeline_that_gains_an_extraction_step_elsewhere_holds_for_the_next_write()
    {
        await using var other = await TestBed.StartProxyAsync(Engine.Url);
        await StoreAsync(Note);
        (await WriteAsync("{}", through: other.Api)).Expect(201);

        await StoreAsync(Extract);
        (await WriteAsync(WithFile("current"), "2", other.Api)).Expect(201);

        await AssertStoredAsync("""{"attachment":{"content":"current"}}""", "2");
    }

    [Fact]
    public async Task A_bulk_that_meets_a_newer_pipeline_is_redone_but_never_out_of_order()
    {
        const string Tail = """{"trim":{"field":"x"}}""";
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url);
        await StoreAsync("""{"xml":{"field":"x","target_field":"old"}},""" + Tail, Note);
        relay.Intercept = async request =>
        {
            if (request.Has("_bulk"))
            {
                await StoreAsync("""{"xml":{"field":"x","target_field":"new"}},""" + Tail, Note);
            }

            return null;
        };

        var answer = await proxy.Api.BulkAsync(
            $"/{Name}/_bulk?pipeline={Name}",
            Action("index", 1),
            """{"x":"<a>1</a>"}""",
            Action("index", 2),
            """{"x":"<a>2</a>"}""",
            Action("index", 2, "\"pipeline\":\"_none\""),
            """{"later":true}"""
        );

        Assert.Equal([("1", 201), ("2", 429), ("2", 201)], answer.Statuses);
        await AssertStoredAsync("""{"x":"<a>1</a>","new":{"a":"1"}}""");
        await AssertStoredAsync("""{"later":true}""", "2");
    }
}
