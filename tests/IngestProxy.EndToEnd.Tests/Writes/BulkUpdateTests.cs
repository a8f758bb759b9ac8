using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Writes;

/// <summary>An update in a bulk whose <c>doc</c> brings a new file.</summary>
public sealed class BulkUpdateTests(TestBed bed) : EngineTest(bed)
{
    private const string Steps = $$$"""{{{Extract}}},{"append":{"field":"runs","value":"x"}}""";

    [Fact]
    public async Task By_default_it_is_stored_as_the_cluster_stores_it_with_a_warning_and_a_log_line()
    {
        await using var proxy = await TestBed.StartProxyAsync(Engine.Url);
        await StoreAsync(Extract);
        (await WriteAsync(WithFile("old"))).Expect(201);

        var answer = await proxy.Api.BulkAsync(
            $"/{Name}/_bulk?pipeline={Name}",
            Action("update", 1),
            $$"""{"doc":{{WithFile("new")}}}"""
        );

        Assert.Equal([("1", 200)], answer.Statuses);
        Assert.Contains("Pipelines:ExtractInUpdates", answer.Headers["Warning"], StringComparison.Ordinal);
        await Eventually.HoldsAsync(() =>
            proxy.Log.Contains($"unread in document [1] of index [{Name}]", StringComparison.Ordinal)
        );
        await AssertStoredAsync(WithFile("new", """ "attachment":{"content":"old"} """));
    }

    [Theory]
    [InlineData("""{"doc":FILE}""", true)]
    [InlineData("""{"doc":FILE}""", false)]
    [InlineData("""{"doc":FILE,"_source":["meta"]}""", true)]
    [InlineData("""{"doc":FILE,"doc_as_upsert":true}""", true)]
    [InlineData("""{"doc":FILE,"doc_as_upsert":true}""", false)]
    [InlineData("""{"doc":FILE,"upsert":FILE}""", false)]
    [InlineData("""{"doc":FILE,"if_seq_no":99,"if_primary_term":1}""", true)]
    public async Task With_the_setting_it_has_the_result_of_a_single_update(string template, bool exists)
    {
        await using var proxy = await TestBed.StartProxyAsync(Engine.Url, "--Pipelines:ExtractInUpdates=true");
        await StoreAsync(Steps);
        await CreateIndexAsync(Name, null);
        foreach (var id in exists ? ["single", "bulk"] : Array.Empty<string>())
        {
            (await WriteAsync(WithFile("old", "\"meta\":{\n\"a\":1\n}"), id)).Expect(201);
        }

        var body = template.Replace("FILE", WithFile("new", """ "meta":{"b":2} """), StringComparison.Ordinal);
        var single = await proxy.Api.PostAsync($"/{Name}/_update/single", body);
        var entry = (await proxy.Api.BulkAsync($"/{Name}/_bulk", Action("update", "bulk"), body))["items.0.update"]!;

        Assert.Equal(single.Status, (int)entry["status"]!);
        Assert.Equal(
            (single.Text("result"), single.Text("error.type")),
            ((string?)entry["result"], (string?)entry["error"]?["type"])
        );
        Assert.Equal(single["get._source"]?.ToJsonString(), entry["get"]?["_source"]?.ToJsonString());
        var alone = await Engine.GetAsync($"/{Name}/_doc/single");
        var inBulk = await Engine.GetAsync($"/{Name}/_doc/bulk");
        Answer.AssertJson(alone["_source"]?.ToJsonString() ?? "null", inBulk["_source"]);
        if (single.Status < 300)
        {
            Assert.Equal("new", inBulk.Text("_source.attachment.content"));
        }
    }

    [Fact]
    public async Task With_the_setting_it_runs_the_named_pipeline_in_order_and_through_an_alias_of_several_indices()
    {
        await using var proxy = await TestBed.StartProxyAsync(Engine.Url, "--Pipelines:ExtractInUpdates=true");
        await StoreAsync(Steps);
        (await Engine.PutAsync($"/{Name}-old", $$"""{"aliases":{"{{Name}}-alias":{} } }""")).Expect(200);
        (await Engine.PutAsync($"/{Name}", $$"""{"aliases":{"{{Name}}-alias":{"is_write_index":true} } }""")).Expect(
            200
        );

        var answer = await proxy.Api.BulkAsync(
            $"/{Name}-alias/_bulk?pipeline={Name}",
            Action("index", 1),
            WithFile("first"),
            Action("update", 1),
            $$"""{"doc":{{WithFile("second")}}}""",
            Action("update", 1),
            """{"doc":{"n":1}}"""
        );

        Assert.Equal([("1", 201), ("1", 200), ("1", 200)], answer.Statuses);
        await AssertStoredAsync("""{"attachment":{"content":"second"},"runs":["x","x"],"n":1}""");
    }
}
