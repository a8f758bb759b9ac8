using IngestProxy.Tests.Scripted;
using static IngestProxy.Tests.Scripted.Replies;

namespace IngestProxy.Tests.Engines;

// ES IngestService and BulkOperation divert a failed document, and IndexDocFailureStoreStatus words the answer.
public sealed class FailureStoreTests() : ScriptedTest(EngineProfile.Elasticsearch9)
{
    private static readonly Result Diverted = Created with { DivertedFrom = "i" };

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_document_that_is_diverted_for_a_stale_plan_is_written_again(bool isBulk)
    {
        await MakePlanStaleAsync();
        Cluster.Script(isBulk ? Items(Diverted) : Whole(Diverted));

        var answer = await (
            isBulk ? Proxy.BulkAsync("/i/_bulk", "{'create':{}}", WithXml) : Proxy.SendAsync("POST", "/i/_doc", WithXml)
        );

        Assert.DoesNotContain("failure_store", answer.Body, StringComparison.Ordinal);
        Assert.Equal(
            [false, true],
            Cluster.Writes.Select(call => call.Body.Contains(Parsed, StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData("")]
    [InlineData("?pipeline=p")]
    public async Task A_document_that_is_diverted_for_a_fault_of_its_own_is_sent_once(string query)
    {
        Cluster.Script(Items(Diverted));

        var answer = await Proxy.BulkAsync($"/i/_bulk{query}", "{'create':{}}", WithXml);

        Assert.Equal("used", Assert.Single(answer.Entries)["failure_store"]!.ToString());
        Assert.Single(Cluster.Writes);
    }

    [Fact]
    public async Task A_document_that_a_pipeline_in_the_cluster_moves_to_a_stream_with_an_extraction_step_is_written_again()
    {
        await StoreAsync("move", "{'set':{'field':'_index','value':'files'}}");
        Cluster.DefaultPipelines["files"] = "p";
        Cluster.Script(Items(Created with { DivertedFrom = "files" }));

        await Proxy.BulkAsync("/i/_bulk?pipeline=move", "{'create':{}}", WithXml);

        Assert.Equal("files", Cluster.Writes[1].Items[0].Parameters["_index"]!.ToString());
    }

    [Theory]
    [InlineData(true, true, 201)]
    [InlineData(true, false, 400)]
    [InlineData(false, false, 400)]
    public async Task A_document_that_fails_in_the_proxy_is_kept_if_its_stream_has_a_failure_store(
        bool hasStore,
        bool keeps,
        int status
    )
    {
        var streams = $$$"""{"data_streams":[{"failure_store":{"enabled":{{{(hasStore ? "true" : "false")}}}}}]}""";
        Cluster.Intercept = call => call.Segments is ["_data_stream", "i"] ? Raw(200, streams) : null;
        Cluster.Script(
            Items(keeps ? Diverted : Error(400, "illegal_argument_exception", "pipeline with id [x] does not exist"))
        );

        var answer = await Proxy.BulkAsync("/i/_bulk?pipeline=p", "{'create':{}}", "{'x':'<'}");

        Assert.Equal(status, Assert.Single(answer.Statuses));
        Assert.DoesNotContain("does not exist", answer.Body, StringComparison.Ordinal);
        Assert.Equal(hasStore ? 1 : 0, Cluster.Writes.Count);
        Assert.All(Cluster.Writes.SelectMany(call => call.Items), item =>
        {
            Assert.Equal("""{"x":"<"}""", item.Source);
            Assert.StartsWith(
                "failed in ingest-proxy: ",
                item.Parameters["pipeline"]!.ToString(),
                StringComparison.Ordinal
            );
        });
    }
}
