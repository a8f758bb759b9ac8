using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Pipelines;

/// <summary>Default and final pipelines, and pipelines that call others.</summary>
public sealed class ChainTests(TestBed bed) : EngineTest(bed)
{
    private const string Optional = """{"xml":{"field":"none","ignore_missing":true}}""";
    private const string Extracted = """{"attachment":{"content":"text"}}""";

    [Theory]
    [InlineData("composed")]
    [InlineData("legacy")]
    [InlineData("dated")]
    [InlineData("stream")]
    public async Task The_first_document_of_an_index_gets_its_templates_pipeline_without_a_detour(string kind)
    {
        await StoreAsync(Extract);
        var settings = $$$"""{"settings":{"index.default_pipeline":"{{{Name}}}"}""";
        await PutAsync($"/_component_template/{Name}", $$$"""{"template":{{{settings}}}}}""");
        if (kind == "legacy")
        {
            await PutAsync($"/_template/{Name}", $$$"""{{{settings}}},"index_patterns":["{{{Name}}}*"]}""");
        }

        if (kind != "legacy")
        {
            await PutAsync($"/_index_template/{Name}-low", $$$"""{"index_patterns":["{{{Name}}}*"],"priority":600}""");
            await PutAsync(
                $"/_index_template/{Name}",
                $$$"""
                {"index_patterns":["{{{Name}}}-{{{(
                    kind == "dated" ? "2" : ""
                )}}}*"],"priority":601,"composed_of":["{{{Name}}}"]
                {{{(kind == "stream" ? ",\"data_stream\":{}" : "")}}}}
                """
            );
        }

        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url);
        var index = kind == "dated" ? Uri.EscapeDataString($"<{Name}-{{now/y{{yyyy}}}}>") : $"{Name}-new";

        (await proxy.Api.PostAsync($"/{index}/_doc?refresh", WithFile("text", "\"@timestamp\":\"2024-05-01\""))).Expect(
            201
        );

        Assert.Equal(
            "text",
            (await Engine.GetAsync($"/{Name}-*/_search")).Text("hits.hits.0._source.attachment.content")
        );
        Assert.Single(relay.Seen, request => request.Has("/_doc"));
    }

    [Fact]
    public async Task An_alias_has_the_pipeline_of_its_write_index_and_none_switches_it_off()
    {
        await StoreAsync(Extract);
        await PutAsync($"/{Name}-old", $$$$"""{"aliases":{"{{{{Name}}}}":{}}}""");
        await PutAsync(
            $"/{Name}-new",
            $$$$"""{"settings":{"default_pipeline":"{{{{Name}}}}"},"aliases":{"{{{{Name}}}}":{"is_write_index":true}}}"""
        );

        await Proxy.BulkAsync(
            $"/{Name}/_bulk",
            Action("index", 1),
            WithFile("text"),
            Action("index", 2, "\"pipeline\":\"_none\""),
            WithFile("text")
        );

        await AssertStoredAsync(Extracted, "1", "-new");
        await AssertStoredAsync(WithFile("text"), "2", "-new");
    }

    [Fact]
    public async Task The_default_and_the_final_pipeline_each_run_once_and_in_order()
    {
        await StoreAsync($"{Trail("head")},{Optional},{ScriptedTrail("tail")}");
        await StoreAsync($"{Trail("final head")},{Extract},{ScriptedTrail("final tail")}", suffix: "-final");
        await CreateIndexAsync(Name, $"{Name}-final");

        (await Proxy.PutAsync($"/{Name}/_doc/1", WithFile("text"))).Expect(201);

        await AssertStoredAsync(
            """{"trail":["head","tail","final head","final tail"],"attachment":{"content":"text"}}"""
        );
    }

    [Theory]
    [InlineData("", 201)]
    [InlineData(""",{"uppercase":{"field":"name"}}""", 400)]
    public async Task A_final_pipelines_handler_takes_over_only_if_no_tail_must_be_skipped(string tail, int status)
    {
        await StoreAsync(Extract + tail, """{"remove":{"field":"data"}}""");
        await CreateIndexAsync(null, Name);

        var answer = (await Proxy.PutAsync($"/{Name}/_doc/1", """{"data":"?","name":"a"}""")).Expect(status);

        if (status == 201)
        {
            await AssertStoredAsync("""{"name":"a"}""");
        }
        else
        {
            Assert.Equal("Illegal base64 character 3f", answer.Text("error.reason"));
        }
    }

    [Fact]
    public async Task A_final_pipeline_cannot_move_its_document()
    {
        await StoreAsync("""{"set":{"field":"_index","value":"{{_index}}-moved"}},""" + Extract);
        await CreateIndexAsync(null, Name);

        (await Proxy.PutAsync($"/{Name}/_doc/1", WithFile("text"))).ExpectError(
            500,
            "illegal_state_exception",
            "can't change the target index"
        );
    }

    [Theory]
    [InlineData("""{"set":{"field":"_index","value":"{{_index}}-target"}},""" + Optional)]
    [InlineData(Optional + """,{"script":{"source":"ctx._index += '-target'"}}""")]
    [InlineData("""{"script":{"source":"ctx._index += '-target'"}}""")]
    public async Task A_moved_document_gets_its_new_indexs_final_pipeline_and_not_its_default(string steps)
    {
        await StoreAsync(steps);
        await StoreAsync(Trail("default"), suffix: "-default");
        await StoreAsync(Extract, suffix: "-final");
        await CreateIndexAsync($"{Name}-default", $"{Name}-final", "-target");

        (await WriteAsync(WithFile("text"))).Expect(201);
        Assert.Equal(
            [("2", 201)],
            (await Proxy.BulkAsync($"/{Name}/_bulk?pipeline={Name}", Action("index", 2), WithFile("text"))).Statuses
        );

        await AssertStoredAsync(Extracted, "1", "-target");
        await AssertStoredAsync(Extracted, "2", "-target");
    }

    [Fact]
    public async Task A_pipeline_whose_callee_gains_an_extraction_step_runs_wholly_in_the_proxy()
    {
        await StoreAsync(Trail("nothing yet"), suffix: "-inner");
        await StoreAsync(
            $$$"""{{{Trail("before")}}},{"pipeline":{"name":"{{{Name}}}-inner"}},{{{ScriptedTrail("after")}}}"""
        );
        await StoreAsync(Extract, suffix: "-inner");

        (await WriteAsync(WithFile("text"))).Expect(201);

        await AssertStoredAsync("""{"trail":["before","after"],"attachment":{"content":"text"}}""");
    }

    [Fact]
    public async Task A_pipeline_that_is_older_than_the_proxy_runs_wholly_in_it()
    {
        // Only a cluster with the processor can hold one, so the relay answers for it.
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url);
        var held = $$"""{"{{Name}}":{{Pipeline(Extract + """,{"uppercase":{"field":"attachment.content"}}""")}}}""";
        relay.Intercept = request =>
            Task.FromResult(request.Target == $"/_ingest/pipeline/{Name}" ? (200, held) : default((int, string)?));

        (await WriteAsync(WithFile("text"), through: proxy.Api)).Expect(201);

        await AssertStoredAsync("""{"attachment":{"content":"TEXT"}}""");
        Assert.EndsWith("?pipeline=_none", relay.Seen[^1].Target, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_called_pipelines_name_may_depend_on_the_document_and_a_cycle_is_an_error()
    {
        await StoreAsync(Extract, suffix: "-file");
        await StoreAsync($$$$$"""{"pipeline":{"name":"{{{{{Name}}}}}{{kind}}"}},{"remove":{"field":"kind"}}""");

        (await WriteAsync(WithFile("text", "\"kind\":\"-file\""))).Expect(201);

        await AssertStoredAsync(Extracted);
        (await WriteAsync("{}")).ExpectError(500, "illegal_state_exception", $"Cycle detected for pipeline: {Name}");
    }

    [Fact]
    public async Task A_dropped_document_is_no_error()
    {
        await StoreAsync("""{"drop":{"if":"ctx.skip == true"}},""" + Extract);

        var bulk = await Proxy.BulkAsync(
            $"/{Name}/_bulk?pipeline={Name}",
            Action("index", 1),
            """{"skip":true}""",
            Action("index", 2),
            WithFile("a")
        );

        Assert.Equal(
            ("false", "noop", "created"),
            (bulk.Text("errors"), bulk.Text("items.0.index.result"), bulk.Text("items.1.index.result"))
        );
        Assert.Equal("noop", (await WriteAsync("""{"skip":true}""")).Expect(200).Text("result"));
        await AssertAbsentAsync();
    }

    [Fact]
    public async Task An_index_setting_changed_behind_a_proxys_back_holds_for_its_next_write()
    {
        await using var other = await TestBed.StartProxyAsync(Engine.Url);
        await StoreAsync(Extract);
        (await other.Api.PutAsync($"/{Name}/_doc/1", "{}")).Expect(201);

        await PutAsync($"/{Name}/_settings", $$"""{"default_pipeline":"{{Name}}"}""");
        var bulk = await other.Api.BulkAsync($"/{Name}/_bulk?filter_path=errors", Action("index", 2), WithFile("text"));
        (await Proxy.PutAsync($"/{Name}/_settings", """{"default_pipeline":null}""")).Expect(200);
        (await other.Api.PutAsync($"/{Name}/_doc/3", WithFile("text"))).Expect(201);

        Assert.Equal("""{"errors":false}""", bulk.Body);
        await AssertStoredAsync(Extracted, "2");
        await AssertStoredAsync(WithFile("text"), "3");
    }

    [Fact]
    public async Task Plain_writes_cost_no_look_up_once_they_are_known_to_be_plain()
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url);

        for (var id = 0; id < 20; id++)
        {
            (await proxy.Api.PutAsync($"/{Name}/_doc/{id}", "{}")).Expect(201);
        }

        Assert.InRange(relay.Seen.Count(request => request.Has("/_settings")), 1, 10);
    }

    private static string Trail(string word) => $$$"""{"append":{"field":"trail","value":"{{{word}}}"}}""";

    private static string ScriptedTrail(string word) => $$$"""{"script":{"source":"ctx.trail.add('{{{word}}}')"}}""";

    private async Task PutAsync(string target, string json) => (await Engine.PutAsync(target, json)).Expect(200);
}
