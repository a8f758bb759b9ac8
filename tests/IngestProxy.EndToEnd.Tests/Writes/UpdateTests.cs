using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Writes;

public sealed class UpdateTests(TestBed bed) : EngineTest(bed)
{
    private const string Steps = """
        {"attachment":{"field":"data","properties":["content"],"remove_binary":true,"ignore_missing":true}},
        {"append":{"field":"runs","value":"x"}}
        """;

    [Fact]
    public async Task An_update_with_a_new_file_is_merged_and_extracted()
    {
        await PrepareAsync();
        (await Proxy.PutAsync($"/{Name}/_doc/1?routing=r", WithFile("old", """ "meta":{"a":1}"""))).Expect(201);

        var answer = await Proxy.PostAsync(
            $"/{Name}/_update/1?routing=r&_source=meta",
            $$"""{"doc":{{WithFile("new", """ "meta":{"b":2}""")}}}"""
        );

        Assert.Equal(("updated", "2"), (answer.Expect(200).Text("result"), answer.Text("_version")));
        Answer.AssertJson("""{"meta":{"a":1,"b":2}}""", answer["get._source"]);
        await AssertStoredAsync(
            """{"meta":{"a":1,"b":2},"attachment":{"content":"new"},"runs":["x","x"]}""",
            "1?routing=r"
        );
    }

    [Theory]
    [InlineData("?_source=*b,x", "", """{"a":{"b":1},"x.y":3}""")]
    [InlineData("?_source_includes=a,list&_source_excludes=a.*,*.n", "", """{"a":{},"list":[{"m":5}]}""")]
    [InlineData("", """ "_source":{"include":"a.c"}, """, """{"a":{"c":2}}""")]
    [InlineData("?_source=true", """ "_source":["list.n"], """, """{"list":[{"n":4}]}""")]
    public async Task An_update_with_a_file_shows_the_part_of_the_source_that_it_asks_for(
        string query,
        string option,
        string shown
    )
    {
        await PrepareAsync();
        (await Proxy.PutAsync($"/{Name}/_doc/1", """{"a":{"b":1,"c":2},"x.y":3,"list":[{"n":4,"m":5}]}""")).Expect(201);

        var answer = await Proxy.PostAsync($"/{Name}/_update/1{query}", $$"""{{{option}}"doc":{{WithFile("new")}}}""");

        Answer.AssertJson(shown, answer.Expect(200)["get._source"]);
    }

    [Fact]
    public async Task An_update_with_a_file_is_read_under_the_proxys_rules_and_never_offered_to_the_node()
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(
            relay.Url,
            "--Rules:0:Pipeline=*",
            "--Rules:0:MaxIndexedChars=4"
        );
        await PrepareAsync();
        (await Proxy.PutAsync($"/{Name}/_doc/1", "{}")).Expect(201);

        (await proxy.Api.PostAsync($"/{Name}/_update/1", $$"""{"doc":{{WithFile("High water")}}}""")).Expect(200);

        await AssertStoredAsync("""{"attachment":{"content":"High"},"runs":["x","x"]}""");
        Assert.DoesNotContain(relay.Seen, request =>
            request.Body.Contains(Base64("High water"), StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task An_update_that_names_no_routing_keeps_the_stored_one()
    {
        await PrepareAsync();
        (await Proxy.PutAsync($"/{Name}/_doc/1?routing=r", "{}")).Expect(201);

        (await Proxy.PostAsync($"/{Name}/_update/1", $$"""{"doc":{{WithFile("new")}}}""")).Expect(200);

        Assert.Equal("r", (await Engine.GetAsync($"/{Name}/_doc/1")).Text("_routing"));
    }

    [Theory]
    [InlineData("", 409)]
    [InlineData("?retry_on_conflict=1", 200)]
    public async Task An_update_never_overwrites_a_write_that_came_between(string query, int status)
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url);
        await PrepareAsync();
        (await Proxy.PutAsync($"/{Name}/_doc/1", "{}")).Expect(201);
        relay.Intercept = async request =>
        {
            if (request.Has("if_seq_no=0"))
            {
                await Engine.PutAsync($"/{Name}/_doc/1?pipeline=_none", """{"between":true}""");
            }

            return null;
        };

        (await proxy.Api.PostAsync($"/{Name}/_update/1{query}", $$"""{"doc":{{WithFile("new")}}}""")).Expect(status);

        await AssertStoredAsync(
            status == 409 ? """{"between":true}""" : """{"between":true,"attachment":{"content":"new"},"runs":["x"]}"""
        );
    }

    [Fact]
    public async Task An_upsert_is_extracted_alone_and_in_a_bulk()
    {
        await PrepareAsync();
        var upsert = $$"""{"doc":{},"upsert":{{WithFile("text")}}}""";
        var docAsUpsert = $$"""{"doc_as_upsert":true,"doc":{{WithFile("text")}}}""";

        (await Proxy.PostAsync($"/{Name}/_update/1", upsert)).Expect(201);
        (await Proxy.PostAsync($"/{Name}/_update/2", docAsUpsert)).Expect(201);
        var bulk = await Proxy.BulkAsync(
            $"/{Name}/_bulk",
            Action("update", 3),
            upsert,
            Action("update", 4),
            docAsUpsert
        );

        Assert.Equal([("3", 201), ("4", 201)], bulk.Statuses);
        for (var id = 1; id <= 4; id++)
        {
            await AssertStoredAsync("""{"attachment":{"content":"text"},"runs":["x"]}""", $"{id}");
        }
    }

    [Fact]
    public async Task A_doc_that_serves_as_upsert_meets_the_default_and_the_final_pipeline_once_each()
    {
        await StoreAsync("""{"append":{"field":"runs","value":"default"}}""", suffix: "-default");
        await StoreAsync(Steps);
        await CreateIndexAsync($"{Name}-default", Name);
        string Update(string text) => $$"""{"doc_as_upsert":true,"doc":{{WithFile(text)}}}""";

        var bulk = await Proxy.BulkAsync(
            $"/{Name}/_bulk",
            Action("update", 1),
            Update("first"),
            Action("update", 2),
            Update("first"),
            Action("update", 2),
            Update("second")
        );

        Assert.Equal([("1", 201), ("2", 201), ("2", 200)], bulk.Statuses);
        await AssertStoredAsync("""{"attachment":{"content":"first"},"runs":["default","x"]}""");
        await AssertStoredAsync("""{"attachment":{"content":"second"},"runs":["default","x"]}""", "2");
    }

    [Fact]
    public async Task A_script_that_leaves_a_file_is_refused_and_nothing_changes()
    {
        await PrepareAsync();
        await StoreAsync(Steps, through: TestBed.ProxyWithoutFallback);
        (await Proxy.PutAsync($"/{Name}/_doc/1", "{}")).Expect(201);

        var answer = await Proxy.PostAsync($"/{Name}/_update/1", """{"script":"ctx._source.data = 'dGV4dA=='"}""");

        Assert.Contains("ingest-proxy", answer.Text("error.reason"), StringComparison.Ordinal);
        await AssertStoredAsync("""{"runs":["x"]}""");
    }

    private async Task PrepareAsync()
    {
        await StoreAsync(Steps);
        await CreateIndexAsync(Name, null);
    }
}
