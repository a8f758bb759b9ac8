using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Operations;

public sealed class NodeTests(TestBed bed) : EngineTest(bed)
{
    [Fact]
    public async Task Every_node_lists_the_plugin_and_both_processors()
    {
        var node = (await Proxy.GetAsync("/_nodes/plugins,ingest"))["nodes"]!.AsObject().First().Value!;
        var plugin = Assert.Single(node["plugins"]!.AsArray(), entry =>
            (string?)entry!["name"] == "ingest-attachment"
        )!;
        var table = (await Proxy.GetAsync("/_cat/plugins?v&h=c,version&s=c:desc")).Body;
        var rows = (await Proxy.GetAsync("/_cat/plugins?format=json")).Json.AsArray();

        Assert.Equal((string?)node["version"], (string?)plugin["version"]);
        Assert.Equal(
            ["attachment", "xml"],
            node["ingest"]!["processors"]!
                .AsArray()
                .Select(step => (string?)step!["type"])
                .Where(type => type is "attachment" or "xml")
        );
        Assert.Matches($"(?s)^c +version\n.*ingest-attachment +{node["version"]}\n", table);
        Assert.Contains(rows, row =>
            (string?)row!["component"] == "ingest-attachment" && (string?)row["name"] == (string?)node["name"]
        );
    }

    [Theory]
    [InlineData("/_nodes", true)]
    [InlineData("/_nodes/plugins", true)]
    [InlineData("/_nodes/_local", true)]
    [InlineData("/_nodes/_local/http,os", false)]
    public async Task A_filter_shows_the_plugin_only_where_plugins_are_asked_for(string path, bool showsPlugin)
    {
        var answer = (await Proxy.GetAsync($"{path}?filter_path=nodes.*.plugins.name")).Expect(200);

        Assert.Equal(showsPlugin, answer.Body.Contains("""{"name":"ingest-attachment"}""", StringComparison.Ordinal));
        Assert.DoesNotContain("version", answer.Body, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_sniffing_client_finds_only_the_address_that_it_came_by()
    {
        var nodes = (
            await Proxy
                .With("Host", "search.example:9243")
                .GetAsync("/_nodes/_all/http?filter_path=nodes.*.http.*_address")
        )["nodes"]!.AsObject();

        Assert.NotEmpty(nodes);
        Assert.All(nodes, node =>
            Answer.AssertJson(
                """{"http":{"bound_address":["search.example:9243"],"publish_address":"search.example:9243"}}""",
                node.Value
            )
        );
    }

    [Fact]
    public async Task Requests_are_shared_between_nodes_and_none_is_lost_when_one_goes_and_comes_back()
    {
        await using var steady = await Relay.StartAsync(Engine);
        var leaving = await Relay.StartAsync(Engine);
        var port = leaving.Url.Port;
        await using var proxy = await ProxyProcess.StartAsync([
            "--upstream",
            $"{leaving.Url},{steady.Url}",
            "--Pipelines:ClusterFallback=false",
        ]);
        await StoreAsync(Extract);
        async Task<bool> ServesAsync(Relay node)
        {
            (await proxy.Api.PostAsync($"/{Name}/_doc?pipeline={Name}", WithFile("text"))).Expect(201);
            (await proxy.Api.PostAsync($"/{Name}/_count", """{"query":{"match_all":{}}}""")).Expect(200);
            return node.Seen.Count > 0;
        }

        Assert.True(await ServesAsync(leaving) && await ServesAsync(steady));
        await leaving.DisposeAsync();
        await Eventually.HoldsAsync(async () =>
            (await proxy.Api.PostAsync("/_search?size=0", "{}")).Status == 200
            && proxy.Log.Contains("gets no requests", StringComparison.Ordinal)
        );
        for (var round = 0; round < 4; round++)
        {
            await ServesAsync(steady);
        }

        (await proxy.Api.GetAsync("/_proxy/health/ready")).Expect(200);

        await using var back = await Relay.StartAsync(Engine, port);
        await Eventually.HoldsAsync(() => ServesAsync(back));
    }

    [Fact]
    public async Task A_streamed_request_goes_to_the_next_node_if_the_first_cannot_be_reached()
    {
        Uri gone;
        await using (var node = await Relay.StartAsync(Engine))
        {
            gone = node.Url;
        }

        await using var proxy = await ProxyProcess.StartAsync(["--upstream", $"{Engine.Url},{gone}"]);

        for (var round = 0; round < 2; round++)
        {
            Assert.Equal(
                "word",
                (await proxy.Api.PostAsync("/_analyze", """{"text":"Word"}""")).Expect(200).Text("tokens.0.token")
            );
        }
    }

    [Fact]
    public async Task A_node_that_answers_its_checks_with_an_error_gets_no_requests()
    {
        await using var sick = await Relay.StartAsync(Engine);
        await using var proxy = await ProxyProcess.StartAsync(["--upstream", $"{sick.Url},{Engine.Url}"]);
        sick.Refuse(_ => 503);

        await Eventually.HoldsAsync(() => proxy.Log.Contains("status 503", StringComparison.Ordinal));

        for (var round = 0; round < 4; round++)
        {
            (await proxy.Api.GetAsync("/")).Expect(200);
        }
    }
}
