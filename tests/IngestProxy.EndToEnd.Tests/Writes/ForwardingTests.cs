using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Writes;

/// <summary>What the cluster gets to see.</summary>
public sealed class ForwardingTests(TestBed bed) : EngineTest(bed)
{
    [Fact]
    public async Task Other_requests_keep_their_raw_path_query_headers_and_body()
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url);
        var target = $"/{Name}/_explain/a%2F..%2Fb+c%2525/../x?q=%7e+a&&flag";

        await proxy.Api.With("X-Custom", "kept").SendAsync(HttpMethod.Get, target, Api.Content("{ }"u8.ToArray()));

        var seen = Assert.Single(relay.Seen);
        Assert.Equal(("GET", target, "kept", "{ }"), (seen.Method, seen.Target, seen.Headers["X-Custom"], seen.Body));
    }

    [Fact]
    public async Task Untouched_values_reach_the_cluster_as_they_were_written_and_the_file_does_not()
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url);
        await StoreAsync("""{"attachment":{"field":"data","properties":["content"]}},{"remove":{"field":"data"}}""");
        const string Values = """ "z":1.10,"n":9007199254740993,"s":"\u00e9\/","o":{ "b" : [1e2 ], "a":null }""";

        (await WriteAsync(WithFile("the file", Values), through: proxy.Api)).Expect(201);

        Assert.Equal($$$"""{{{{Values.Trim()}}},"attachment":{"content":"the file"}}""", relay.Seen[^1].Body);
    }

    [Theory]
    [InlineData("", "", false)]
    [InlineData(""",{"lowercase":{"field":"attachment.content"}}""", "", true)]
    [InlineData("", "&list_executed_pipelines", true)]
    public async Task The_cluster_runs_the_pipeline_only_for_a_tail_or_a_caller_who_asks_what_ran(
        string tail,
        string query,
        bool runs
    )
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url);
        await StoreAsync(Extract + tail);

        await proxy.Api.BulkAsync($"/{Name}/_bulk?pipeline={Name}{query}", Action("index", 1), WithFile("text"));

        var bulk = relay.Seen.Single(request => request.Has("_bulk")).Body;
        Assert.Contains($"\"pipeline\":\"{(runs ? Name : "_none")}\"", bulk, StringComparison.Ordinal);
        Assert.Equal(runs, bulk.Contains("_ingest_proxy_", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_bulk_with_nothing_for_the_proxy_goes_on_byte_for_byte()
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url);
        await StoreAsync("""{"trim":{"field":"a"}}""");
        string[] lines = ["""{ "index" : { "_id" : 1 } }""" + "\r", """{ "a" : " b " }""", "", Action("delete", 2)];

        var answer = await proxy.Api.BulkAsync($"/{Name}/_bulk?pipeline={Name}", lines);

        Assert.Equal([("1", 201), ("2", 404)], answer.Statuses);
        Assert.Equal(string.Join('\n', lines) + "\n", relay.Seen[^1].Body);
    }

    [Fact]
    public async Task A_write_whose_look_up_is_forbidden_goes_on_unchanged_with_a_warning_that_names_the_privilege()
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url);
        await StoreAsync("""{"xml":{"field":"data","ignore_missing":true}}""");
        relay.Refuse(request => request.Has("/_ingest/pipeline") ? 403 : null);

        var answer = await WriteAsync("""{"a":1}""", through: proxy.Api.With("Authorization", "ApiKey write-only"));

        Assert.Contains("[read_pipeline]", answer.Expect(201).Headers["Warning"], StringComparison.Ordinal);
        Assert.All(relay.Seen, request => Assert.Equal("ApiKey write-only", request.Authorization));
    }

    [Fact]
    public async Task The_proxys_own_key_serves_look_ups_only_and_no_parser_runs_for_an_unknown_caller()
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url, "--Upstream:ApiKey=own");
        await StoreAsync(Extract);
        relay.Refuse(request => request.Authorization is "ApiKey own" or "ApiKey known" ? null : 401);

        (await WriteAsync(WithFile("text"), through: proxy.Api.With("Authorization", "ApiKey known"))).Expect(201);
        (await WriteAsync(WithFile("text"), through: proxy.Api.With("Authorization", "ApiKey unknown"))).Expect(401);

        var writes = relay.Seen.Where(request => request.Method == "PUT").ToList();
        Assert.Equal(["ApiKey known", "ApiKey unknown"], writes.Select(write => write.Authorization));
        Assert.Equal(WithFile("text"), writes[1].Body);
    }

    [Fact]
    public async Task Without_its_cluster_the_proxy_is_live_but_not_ready_and_recovers_by_itself()
    {
        Uri url;
        await using (var gone = await Relay.StartAsync(Engine))
        {
            url = gone.Url;
        }

        await using var proxy = await TestBed.StartProxyAsync(url);

        (await proxy.Api.GetAsync("/_proxy/health/live")).Expect(200);
        (await proxy.Api.GetAsync("/_proxy/health/ready")).Expect(503);
        (await proxy.Api.GetAsync("/_search")).ExpectError(503, "connect_exception", "cannot reach the cluster");
        (await WriteAsync("{}", through: proxy.Api)).ExpectError(503, "connect_exception", "cannot reach the cluster");

        await using var back = await Relay.StartAsync(Engine, url.Port);
        (await proxy.Api.GetAsync("/_proxy/health/ready")).Expect(200);
    }
}
