using System.Text.Json.Nodes;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Pipelines;

/// <summary>Steps of a head that only the cluster can run.</summary>
public sealed class DelegationTests(TestBed bed) : EngineTest(bed)
{
    [Theory]
    [InlineData(
        """
            {"attachment":{"if":"ctx?.wanted == true","field":"data","target_field":"found"}},
            {"rename":{"field":"found.content","target_field":"text","if":"ctx.found?.content != null"}},
            {"gsub":{"field":"text","pattern":"(many )+.*","replacement":"many"}},{"remove":{"field":["data","found"]}}
            """,
        false
    )]
    [InlineData(
        """
            {"uppercase":{"field":"name","if":"ctx.data != null"}},{"script":{"source":"ctx.name = ctx['name'].toLowerCase()"}},
            {"attachment":{"field":"data","indexed_chars":4}},{"split":{"field":"attachment.content","separator":" ","target_field":"text"}},
            {"join":{"field":"text","separator":""}},{"remove":{"field":["data","attachment"],"if":"ctx.name.length() % 2 == 1"}}
            """,
        true
    )]
    [InlineData(
        """
            {"attachment":{"field":"data","indexed_chars":4}},
            {"rename":{"field":"attachment.content","target_field":"text"}},
            {"script":{"lang":"painless","source":"ctx.remove('data'); ctx.remove('attachment');"}}
            """,
        false
    )]
    [InlineData(
        """
            {"attachment":{"field":"data","indexed_chars":4}},
            {"rename":{"field":"attachment.content","target_field":"text"}},{"script":"ctx.remove('attachment')"},
            {"script":{"source":"ctx.remove('data')","if":"ctx.name.length() % 2 == 1"}}
            """,
        true
    )]
    public async Task No_request_carries_a_file_that_the_cluster_has_no_use_for(string steps, bool delegates)
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url);
        await StoreAsync(steps);

        var file = string.Concat(Enumerable.Repeat("many ", 4_000_000));
        (await WriteAsync(WithFile(file, """ "wanted":true,"name":"a" """), through: proxy.Api)).Expect(201);

        await AssertStoredAsync("""{"wanted":true,"name":"a","text":"many"}""");
        Assert.All(relay.Seen, request => Assert.InRange(request.Bytes.Length, 0, 10_000));
        Assert.Equal(delegates, relay.Seen.Any(request => request.Has("_simulate")));
    }

    [Theory]
    [InlineData("""{"script":{"source":"def all = ctx; ctx.size = all.data.length()"}}""")]
    [InlineData("""{"script":{"source":"ctx.size = ctx.get('da' + 'ta').length()"}}""")]
    [InlineData(
        """{"grok":{"field":"data","patterns":["^%{WORD:w}"]}},{"script":{"source":"ctx.size = ctx.remove('w').length()"}}"""
    )]
    public async Task A_step_that_may_read_the_file_gets_it(string step)
    {
        await StoreAsync(step + """,{"attachment":{"field":"data","properties":[],"remove_binary":true}}""");

        (await WriteAsync(WithFile(new string('a', 9000)))).Expect(201);

        await AssertStoredAsync("""{"size":12000,"attachment":{}}""");
    }

    [Fact]
    public async Task A_bulks_documents_go_to_the_cluster_together_and_one_that_breaks_the_call_fails_alone()
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url);
        await StoreAsync("""{"uppercase":{"field":"name"}},""" + Extract);
        relay.Refuse(request =>
            request.Has("_simulate") && request.Body.Contains("n77\"", StringComparison.Ordinal) ? 400 : null
        );

        var answer = await proxy.Api.BulkAsync(
            $"/{Name}/_bulk?pipeline={Name}",
            Enumerable.Range(0, 200).SelectMany(n => new[] { Action("index", n), WithFile("a", $"\"name\":\"n{n}\"") })
        );

        Assert.Equal(["77"], answer.Statuses.Where(item => item.Status != 201).Select(item => item.Id));
        Assert.InRange(relay.Seen.Count(request => request.Has("_simulate")), 2, 150);
        await AssertStoredAsync("""{"name":"N199","attachment":{"content":"a"}}""", "199");
    }

    [Fact]
    public async Task A_script_sees_no_id_where_there_is_none_and_only_what_it_changes_is_taken_back()
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url);
        await StoreAsync(
            """{"script":{"source":"if (ctx._id == null) { ctx._id = 'made' } ctx.o.n += 1"}},""" + Extract
        );

        var answer = await proxy.Api.PostAsync(
            $"/{Name}/_doc?pipeline={Name}",
            WithFile("a", """ "o":{"price":1.10,"n":1,"s":"\u0041"}""")
        );

        Assert.Equal("made", answer.Expect(201).Text("_id"));
        Assert.StartsWith("""{"o":{"price":1.10,"n":2,"s":"\u0041"},""", relay.Seen[^1].Body, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_scripts_error_is_the_clusters_own_and_an_outage_is_no_failure_to_be_handled()
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url);
        await StoreAsync("""{"script":{"source":"ctx.a.b = 1"}},""" + Extract);
        var failed = await WriteAsync("{}", through: proxy.Api);
        await StoreAsync(
            """{"script":{"source":"ctx.a = 1"}},""" + Extract,
            """{"set":{"field":"failed","value":true}}"""
        );
        relay.Refuse(request => request.Has("_simulate") ? 429 : null);

        (await WriteAsync(WithFile("a"), through: proxy.Api)).Expect(429);

        Assert.Equal(
            ("script_exception", "null_pointer_exception"),
            (failed.Expect(400).Text("error.type"), failed.Text("error.caused_by.type"))
        );
        await AssertAbsentAsync();
    }

    [Fact]
    public async Task A_delegated_handler_clears_the_failure_of_the_handler_around_it_as_in_the_cluster()
    {
        await StoreAsync(
            Extract,
            """
            {"uppercase":{"field":"absent","on_failure":[{"set":{"field":"handled","value":true}}]}},
            {"set":{"field":"message","value":"{{_ingest.on_failure_message}}"}}
            """
        );

        (await WriteAsync("{}")).Expect(201);

        await AssertStoredAsync("""{"handled":true,"message":""}""");
    }

    [Fact]
    public async Task A_handler_sees_null_where_the_clusters_error_has_no_message()
    {
        await StoreAsync(
            """{"join":{"field":"list","separator":" "}},""" + Extract,
            """{"rename":{"field":"_ingest.on_failure_message","target_field":"message"}}"""
        );
        Assert.SkipUnless(TestBed.IsOpenSearch, "Only OpenSearch is known to give no message for this failure.");

        (await WriteAsync("""{"list":[null]}""")).Expect(201);

        await AssertStoredAsync("""{"list":[null],"message":null}""");
    }

    [Theory]
    [InlineData("true", "", true)]
    [InlineData("true", ",\"ocr\":false", false)]
    [InlineData("false", "", false)]
    public async Task A_cluster_that_has_the_processor_keeps_the_real_step_unless_told_otherwise(
        string fallback,
        string option,
        bool kept
    )
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url, $"--Pipelines:ClusterFallback={fallback}");
        relay.Intercept = _ => Task.FromResult<(int, string)?>((200, """{"acknowledged":true}"""));

        await StoreAsync($$$"""{"attachment":{"field":"data"{{{option}}}}}""", through: proxy.Api);

        var head = JsonNode.Parse(Assert.Single(relay.Seen, request => request.Method == "PUT").Body)!["processors"]![
            0
        ]!["remove"]!["on_failure"]![2]!;
        Assert.Equal(kept ? "attachment" : "convert", head.AsObject().Single().Key);
    }
}
