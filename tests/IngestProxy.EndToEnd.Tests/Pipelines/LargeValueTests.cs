using System.Text.Json.Nodes;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Pipelines;

/// <summary>A large value may stay behind when steps are delegated. That must never change what the steps do.</summary>
public sealed class LargeValueTests(TestBed bed) : EngineTest(bed)
{
    // The proxy does not decide arithmetic, so a step with this condition is delegated.
    private const string Delegated = """ "if":"ctx.n % 2 == 0" """;
    private const string RemoveFirst = $$$"""{"remove":{"field":"files.0",{{{Delegated}}}}}""";

    // As the last step, this makes all the others part of the head.
    private const string IdleLocalStep = """{"xml":{"field":"none","ignore_missing":true}}""";

    private static readonly string Document = new JsonObject
    {
        ["n"] = 2,
        ["which"] = "_ingest.kept",
        ["pairs"] = "data=more",
        ["data"] = Large("data"),
        ["file"] = new JsonObject { ["name"] = "a", ["data"] = Large("nested") },
        ["texts"] = new JsonArray(Large("c"), Large("a"), "short", Large("b")),
        ["files"] = new JsonArray(
            new JsonObject { ["name"] = "a", ["data"] = Large("first") },
            new JsonObject { ["name"] = "b", ["data"] = Large("second") }
        ),
    }.ToJsonString();

    [Fact]
    public async Task The_file_that_a_delegated_step_leaves_in_a_list_is_extracted_and_never_sent()
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url);
        await StoreAsync(
            RemoveFirst
                + """
                ,{"foreach":{"field":"files","processor":{"attachment":{"field":"_ingest._value.data","indexed_chars":6,
                  "target_field":"_ingest._value.found","properties":["content"],"remove_binary":true}}}}
                """
        );

        var files = $"{WithFile(Large("first"))},{WithFile(Large("second"))}";
        (await WriteAsync($$"""{"n":2,"files":[{{files}}]}""", through: proxy.Api)).Expect(201);

        await AssertStoredAsync("""{"n":2,"files":[{"found":{"content":"second"}}]}""");
        Assert.All(relay.Seen, request => Assert.InRange(request.Bytes.Length, 0, 2000));
    }

    [Theory]
    [InlineData(RemoveFirst)]
    [InlineData($$$"""{"remove":{"field":["texts.0","texts.1"],{{{Delegated}}}}}""")]
    [InlineData(RemoveFirst + """,{"uppercase":{"field":"files.0.data"}}""")]
    [InlineData(RemoveFirst + $$$""",{"append":{"field":"files","value":[{"name":"c"}],{{{Delegated}}}}}""")]
    [InlineData(RemoveFirst + """,{"script":{"source":"ctx.size = ctx.files[0].data.length()"}}""")]
    [InlineData(RemoveFirst + """,{"uppercase":{"field":"none"}}""")]
    [InlineData($$$"""{"rename":{"field":"file","target_field":"moved",{{{Delegated}}}}}""")]
    [InlineData($$$"""{"append":{"field":"data","value":"more",{{{Delegated}}}}}""")]
    [InlineData("""{"kv":{"field":"pairs","field_split":" ","value_split":"="}}""")]
    [InlineData("""{"sort":{"field":"texts"}}""")]
    [InlineData("""{"join":{"field":"texts","separator":"|"}}""")]
    [InlineData("""{"foreach":{"field":"files","processor":{"uppercase":{"field":"_ingest._value.data"}}}}""")]
    [InlineData("""{"script":{"source":"Collections.reverse(ctx.files); ctx.copy = ctx.file"}}""")]
    [InlineData("""{"script":{"source":"ctx.size = ctx.file.toString/* all */().length()"}}""")]
    [InlineData($$$"""{"convert":{"field":"file.","type":"string","target_field":"text",{{{Delegated}}}}}""")]
    [InlineData("""{"set":{"field":"text","value":"{{#file}}<{{data}}>{{/file}}"}}""")]
    [InlineData("""{"set":{"field":"text","value":"{{file}}"}}""")]
    [InlineData("""{"bytes":{"field":"data"}}""")]
    [InlineData(
        """
            {"set":{"field":"_ingest.kept","value":"{{data}}"}},
            {"rename":{"field":"{{which}}","target_field":"moved","if":"ctx.n % 2 == 0"}}
            """
    )]
    [InlineData(
        """
            {"foreach":{"field":"files","processor":{"fail":{"message":"no","on_failure":[
              {"remove":{"field":"texts.0","if":"ctx.n % 2 == 0"}},{"uppercase":{"field":"_ingest._value.name"}}]}}}}
            """
    )]
    public async Task A_document_with_large_values_comes_out_of_delegated_steps_as_it_does_in_the_cluster(string steps)
    {
        await AssertSameAsClusterAsync(steps);
    }

    [Fact]
    public async Task So_it_does_where_the_steps_are_in_a_called_pipeline()
    {
        await StoreAsync(RemoveFirst, suffix: "-called");

        await AssertSameAsClusterAsync($$$"""{"pipeline":{"name":"{{{Name}}}-called",{{{Delegated}}}}}""");
    }

    [Fact]
    public async Task A_verbose_simulation_shows_the_real_values_after_a_delegated_step()
    {
        const string Target = "/_ingest/pipeline/_simulate?verbose";
        const string FirstResult = "docs.0.processor_results.0.doc._source";
        string Request(string steps) => $$"""{"pipeline":{{Pipeline(steps)}},"docs":[{"_source":{{Document}}}]}""";
        const string Step = """{"kv":{"field":"pairs","field_split":" ","value_split":"="}}""";

        var expected = (await Engine.PostAsync(Target, Request(Step))).Expect(200);
        var actual = (await Proxy.PostAsync(Target, Request($"{Step},{IdleLocalStep}"))).Expect(200);

        Answer.AssertJson(expected[FirstResult]!.ToJsonString(), actual[FirstResult]);
    }

    private static string Large(string word) => string.Concat(Enumerable.Repeat($"{word} ", 3000 / word.Length));

    // The same steps run once in the cluster alone, and once as a head. A failure shows in the stored document.
    private async Task AssertSameAsClusterAsync(string steps)
    {
        const string NoteFailure = """{"set":{"field":"failure","value":"{{_ingest.on_failure_message}}"}}""";
        (await Engine.PutAsync($"/{Name}", """{"mappings":{"dynamic":false}}""")).Expect(200);
        await StoreAsync(steps, NoteFailure, suffix: "-plain", through: Engine);
        await StoreAsync($"{steps},{IdleLocalStep}", NoteFailure);

        (await Engine.PutAsync($"/{Name}/_doc/plain?pipeline={Name}-plain", Document)).Expect(201);
        (await WriteAsync(Document)).Expect(201);

        await AssertStoredAsync((await Engine.GetAsync($"/{Name}/_source/plain")).Expect(200).Body);
    }
}
