using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Writes;

public sealed class MetadataTests(TestBed bed) : EngineTest(bed)
{
    private string Bulk => $"/{Name}/_bulk?pipeline={Name}";

    [Theory]
    [InlineData("ctx._version = 3")]
    [InlineData("ctx._version_type = 'external'")]
    [InlineData("ctx._if_seq_no = 3")]
    [InlineData("ctx._id = ctx.name")]
    public async Task Metadata_that_a_step_makes_invalid_costs_only_its_own_item(string script)
    {
        await StoreAsync($$$"""{"script":{"if":"ctx.name != null","source":"{{{script}}}"}},{{{Extract}}}""");

        var bulk = await Proxy.BulkAsync(
            Bulk,
            Action("index", 1),
            WithFile("a", $"\"name\":\"{new string('x', 513)}\""),
            Action("index", 2),
            WithFile("b")
        );

        Assert.Equal([400, 201], bulk.Statuses.Select(item => item.Status));
    }

    [Theory]
    [InlineData("/_doc/1")]
    [InlineData("/_bulk")]
    public async Task Dynamic_templates_that_a_head_sets_have_the_effect_that_they_have_in_the_cluster(string route)
    {
        const string SetTemplates = """{"set":{"field":"_dynamic_templates","value":{"place":"point"}}}""";
        const string Mappings =
            """{"mappings":{"dynamic_templates":[{"point":{"match":"none","mapping":{"type":"keyword"}}}]}}""";
        await StoreAsync(SetTemplates + """,{"attachment":{"field":"data","ignore_missing":true}}""");
        await StoreAsync(SetTemplates, suffix: "-own", through: Engine);
        var body = route == "/_bulk" ? $"{Action("index", 1)}\n{{\"place\":\"here\"}}\n" : """{"place":"here"}""";

        var results = new List<string>();
        foreach (var (api, name) in new[] { (Proxy, Name), (Engine, $"{Name}-own") })
        {
            (await Engine.PutAsync($"/{name}", Mappings)).Expect(200);
            await api.PostAsync($"/{name}{route}?pipeline={name}", body);
            var source = (await Engine.GetAsync($"/{name}/_source/1"))
                .Expect(200)
                .Json.AsObject()
                .OrderBy(field => field.Key);
            results.Add(
                $"{string.Join(',', source)} {(await Engine.GetAsync($"/{name}/_mapping"))[$"{name}.mappings"]}"
            );
        }

        Assert.Equal(results[1], results[0]);
    }

    [Fact]
    public async Task An_external_version_that_a_step_sets_is_written()
    {
        await StoreAsync(
            """{"set":{"field":"_version","value":7}},{"set":{"field":"_version_type","value":"external"}},""" + Extract
        );

        Assert.Equal(
            "7",
            (await Proxy.BulkAsync(Bulk, Action("index", 1), WithFile("a"))).Text("items.0.index._version")
        );
    }

    [Fact]
    public async Task An_id_that_a_step_leaves_empty_is_refused_and_not_made_up()
    {
        await StoreAsync("""{"set":{"field":"_id","value":"{{absent}}"}},""" + Extract);

        (await WriteAsync(WithFile("a"))).ExpectError(400, "illegal_argument_exception", "must not be empty");
        Assert.Equal([("", 400)], (await Proxy.BulkAsync(Bulk, Action("index", 1), WithFile("a"))).Statuses);
    }

    [Theory]
    [InlineData(""" "version_type":"odd" """)]
    [InlineData(""" "version":"x" """)]
    [InlineData(""" "version":3 """)]
    [InlineData(""" "if_seq_no":1 """)]
    public async Task An_invalid_action_line_refuses_the_whole_bulk_even_if_its_document_would_fail(string parameter)
    {
        await StoreAsync(Extract);

        (await Proxy.BulkAsync(Bulk, Action("index", 1, parameter), "{}", Action("index", 2), WithFile("b"))).Expect(
            400
        );

        await AssertAbsentAsync("2");
    }

    [Fact]
    public async Task A_document_that_a_final_pipeline_fails_or_drops_is_named_as_the_first_pipeline_left_it()
    {
        await StoreAsync(
            $$$"""{"set":{"field":"_index","value":"{{{Name}}}-moved"}},{"set":{"field":"_id","value":"new"}}"""
        );
        await StoreAsync("""{"drop":{"if":"ctx.skip == true"}},""" + Extract, suffix: "-final");
        await CreateIndexAsync(null, $"{Name}-final");
        await CreateIndexAsync(null, $"{Name}-final", "-moved");

        var bulk = await Proxy.BulkAsync(Bulk, Action("index", 1), "{}", Action("index", 2), """{"skip":true}""");
        var single = await WriteAsync("""{"skip":true}""");

        Assert.Equal([("new", 400), ("new", 200)], bulk.Statuses);
        Assert.All(bulk.Items, item => Assert.Equal($"{Name}-moved", (string?)item["_index"]));
        Assert.Equal(
            ($"{Name}-moved", "new", "noop"),
            (single.Text("_index"), single.Text("_id"), single.Text("result"))
        );
    }
}
