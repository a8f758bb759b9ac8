using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Pipelines;

public sealed class PipelineApiTests(TestBed bed) : EngineTest(bed)
{
    private const string Steps = """{"xml":{"field":"body","target_field":"parsed"}},{"lowercase":{"field":"owner"}}""";
    private const string Handler = """{"set":{"field":"failed","value":1.50}}""";

    [Fact]
    public async Task A_pipeline_reads_back_as_it_was_written_by_id_list_wildcard_and_all()
    {
        var definition =
            $$"""{"description":"feeds","version":4,"processors":[{{Steps}}],"on_failure":[{{Handler}}]}""";
        (await Proxy.PutAsync($"/_ingest/pipeline/{Name}", definition)).Expect(200);
        await StoreAsync("""{"trim":{"field":"a"}}""", suffix: "-plain");

        foreach (var ids in new[] { $"/{Name}", $"/{Name},{Name}-plain", $"/{Name}*", "" })
        {
            var shown = (await Proxy.GetAsync($"/_ingest/pipeline{ids}?filter_path=-*.*_millis")).Expect(200);
            Answer.AssertJson(definition, shown[Name]);
        }

        Answer.AssertJson(
            """[{"trim":{"field":"a"}}]""",
            (await Engine.GetAsync($"/_ingest/pipeline/{Name}-plain"))[$"{Name}-plain.processors"]
        );
    }

    [Fact]
    public async Task An_empty_handler_is_named_as_the_fault() =>
        (await Proxy.PutAsync($"/_ingest/pipeline/{Name}", Pipeline(Extract, ""))).ExpectError(
            400,
            "parse_exception",
            "cannot have an empty on_failure"
        );

    [Theory]
    [InlineData("[]", "at least one document")]
    [InlineData("[{}]", "[_source] required property is missing")]
    public async Task A_simulation_with_bad_documents_blames_them_and_not_the_step(string docs, string reason)
    {
        var answer = await Proxy.PostAsync(
            "/_ingest/pipeline/_simulate",
            $$"""{"pipeline":{{Pipeline(Extract)}},"docs":{{docs}}}"""
        );

        Assert.Contains(reason, answer.Expect(400).Text("error.reason"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_simulation_may_have_its_body_in_the_query()
    {
        await StoreAsync(Extract + """,{"uppercase":{"field":"attachment.content"}}""");
        var source = Uri.EscapeDataString($$"""{"docs":[{"_source":{{WithFile("text")}}}]}""");

        var answer = await Proxy.GetAsync(
            $"/_ingest/pipeline/{Name}/_simulate?source_content_type=application/json&source={source}"
        );

        Assert.Equal("TEXT", answer.Expect(200).Text("docs.0.doc._source.attachment.content"));
    }

    [Fact]
    public async Task A_deleted_pipeline_is_gone_for_the_next_write()
    {
        await StoreAsync(Extract);
        (await WriteAsync(WithFile("first"))).Expect(201);

        (await Proxy.DeleteAsync($"/_ingest/pipeline/{Name}")).Expect(200);

        (await Proxy.GetAsync($"/_ingest/pipeline/{Name}")).Expect(404);
        (await WriteAsync(WithFile("second"))).ExpectError(
            400,
            "illegal_argument_exception",
            $"pipeline with id [{Name}] does not exist"
        );
    }

    [Theory]
    [InlineData("""{"attachment":{}}""", "[field] required property is missing")]
    [InlineData("""{"xml":{"field":"a","layout":"tree"}}""", "[layout] must be [nested] or [flat], got [tree]")]
    [InlineData(
        """{"foreach":{"field":"a","processor":{"attachment":{"field":"b","max_field_bytes":-2}}}}""",
        "must be -1 or higher"
    )]
    [InlineData(Extract + """,{"uppercase":{}}""", "[field] required property is missing")]
    [InlineData("""{"unheard_of":{}},""" + Extract, "No processor type exists with name [unheard_of]")]
    public async Task A_wrong_definition_is_refused_and_not_stored(string steps, string reason)
    {
        (await Proxy.PutAsync($"/_ingest/pipeline/{Name}", Pipeline(steps))).ExpectError(
            400,
            "parse_exception",
            reason
        );
        (await Engine.GetAsync($"/_ingest/pipeline/{Name}")).Expect(404);
    }

    [Fact]
    public async Task An_access_pattern_that_the_native_steps_do_not_know_is_refused()
    {
        var answer = await Proxy.PutAsync(
            $"/_ingest/pipeline/{Name}",
            $$"""{"field_access_pattern":"flexible","processors":[{{Extract}}]}"""
        );

        answer.ExpectError(400, "illegal_argument_exception", "not by [flexible]");
    }

    [Fact]
    public async Task Leaving_remove_binary_unset_draws_a_warning()
    {
        var unset = await Proxy.PutAsync($"/_ingest/pipeline/{Name}", Pipeline("""{"attachment":{"field":"data"}}"""));
        var set = await Proxy.PutAsync($"/_ingest/pipeline/{Name}", Pipeline(Extract));

        Assert.Contains("[remove_binary]", unset.Headers["Warning"], StringComparison.Ordinal);
        Assert.DoesNotContain("Warning", set.Headers);
    }

    [Fact]
    public async Task A_stored_form_that_a_backup_tool_puts_back_is_not_wrapped_twice()
    {
        await StoreAsync(Steps, Handler);
        var backup = (await Engine.GetAsync($"/_ingest/pipeline/{Name}?filter_path=*.processors,*.on_failure"))[Name]!;

        (await Proxy.PutAsync($"/_ingest/pipeline/{Name}", backup.ToJsonString())).Expect(200);

        Answer.AssertJson(
            backup["processors"]!.ToJsonString(),
            (await Engine.GetAsync($"/_ingest/pipeline/{Name}"))[$"{Name}.processors"]
        );
        (await WriteAsync("""{"body":"<a>b</a>","owner":"X"}""")).Expect(201);
        await AssertStoredAsync("""{"body":"<a>b</a>","parsed":{"a":"b"},"owner":"x"}""");
    }

    [Fact]
    public async Task A_head_that_was_edited_on_the_cluster_fails_its_writes_and_says_so()
    {
        await StoreAsync("""{"set":{"field":"a","value":"before"}},""" + Steps);
        var stored = (await Engine.GetAsync($"/_ingest/pipeline/{Name}?filter_path=*.processors"))[Name]!;
        stored["processors"]![0]!["remove"]!["on_failure"]![2]!["set"]!["value"] = "after";
        (await Engine.PutAsync($"/_ingest/pipeline/{Name}", stored.ToJsonString())).Expect(200);

        (await WriteAsync("""{"body":"<a/>","owner":"X"}""")).ExpectError(
            400,
            "illegal_argument_exception",
            "was edited on the cluster"
        );
    }

    [Fact]
    public async Task Options_that_only_Elasticsearch_has_work_on_any_engine()
    {
        await StoreAsync(
            Extract
                + """,{"set":{"field":"text","copy_from":"attachment.content"}},{"remove":{"keep":["text","meta.kept"]}}"""
        );

        (await WriteAsync(WithFile("copied", """ "meta":{"kept":1,"lost":2},"other":3"""))).Expect(201);

        await AssertStoredAsync("""{"text":"copied","meta":{"kept":1}}""");
    }

    [Fact]
    public async Task Simulate_runs_head_and_tail_and_keeps_each_result_in_its_place()
    {
        await StoreAsync(Extract + """,{"uppercase":{"field":"attachment.content"}}""");
        var documents = $$$"""{"docs":[{"_source":{}},{"_id":"7","_source":{{{WithFile("a dry run")}}}}]}""";

        var answer = (await Proxy.PostAsync($"/_ingest/pipeline/{Name}/_simulate", documents)).Expect(200);

        Assert.Equal(
            "field [data] not present as part of path [data]",
            answer.Text("docs.0.error.root_cause.0.reason")
        );
        Assert.Equal("7", answer.Text("docs.1.doc._id"));
        Answer.AssertJson("""{"attachment":{"content":"A DRY RUN"}}""", answer["docs.1.doc._source"]);
    }

    [Fact]
    public async Task Simulate_of_an_inline_pipeline_shows_what_its_handler_made()
    {
        var request =
            $$$"""{"pipeline":{{{Pipeline(Steps, Handler)}}},"docs":[{"_source":{"body":"<a>","owner":"X"}}]}""";

        var answer = (await Proxy.PostAsync("/_ingest/pipeline/_simulate", request)).Expect(200);

        Answer.AssertJson("""{"body":"<a>","owner":"X","failed":1.5}""", answer["docs.0.doc._source"]);
    }
}
