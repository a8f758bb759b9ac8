using System.Text.Json.Nodes;
using IngestProxy.Tests.Scripted;
using static IngestProxy.Tests.Scripted.Replies;

namespace IngestProxy.Tests.Engines;

// ES RestSimulateIngestAction has the shapes of the request and of its answer.
public sealed class SimulatedWriteTests : ScriptedTest
{
    public SimulatedWriteTests()
        : base(EngineProfile.Elasticsearch9) =>
        Cluster.Intercept = call => call.Segments is ["_ingest", .., "_simulate"] ? Echo : null;

    private ClusterCall Simulation =>
        Assert.Single(Cluster.Calls, call => call.Path.EndsWith("/_simulate", StringComparison.Ordinal));

    [Theory]
    [InlineData("/_ingest/i/_simulate", "")]
    [InlineData("/_ingest/_simulate", "'_index':'i',")]
    public async Task The_head_runs_in_the_proxy_and_a_failed_document_keeps_its_place(string target, string index)
    {
        Cluster.DefaultPipelines["i"] = "p";

        var answer = await Proxy.SendAsync(
            "POST",
            target,
            $"{{'docs':[{{{index}'_id':'bad','_source':{{'x':'<'}}}},{{{index}'_source':{WithXml}}}]}}"
        );

        var failed = answer.Json["docs"]![0]!["doc"]!;
        var read = answer.Json["docs"]![1]!["doc"]!;
        Assert.Equal(("bad", "i"), (failed["_id"]!.ToString(), failed["_index"]!.ToString()));
        Assert.NotNull(failed["error"]!["type"]);
        Assert.Equal("text", read["_source"]!["x"]!["a"]!.ToString());
        Assert.EndsWith("?pipeline=p", Simulation.Target, StringComparison.Ordinal);
        Assert.Empty(Cluster.Writes);
    }

    [Fact]
    public async Task A_substitute_pipeline_is_used_for_this_simulation_and_for_no_write()
    {
        const string Substitute = "{'processors':[{'xml':{'field':'x','target_field':'substituted'}}]}";

        var answer = await Proxy.SendAsync(
            "POST",
            "/_ingest/i/_simulate?pipeline=p",
            $"{{'docs':[{{'_source':{WithXml}}}],'pipeline_substitutions':{{'p':{Substitute}}}}}"
        );
        await Proxy.SendAsync("PUT", "/i/_doc/1?pipeline=p", WithXml);

        Assert.NotNull(answer.Json["docs"]![0]!["doc"]!["_source"]!["substituted"]);
        Assert.NotNull(JsonNode.Parse(Simulation.Body)!["pipeline_substitutions"]!["p"]!["processors"]![0]!["remove"]);
        Assert.Equal(Parsed, Assert.Single(Cluster.Writes).Body);
    }

    [Fact]
    public async Task Malformed_documents_are_left_to_the_cluster()
    {
        await Proxy.SendAsync("POST", "/_ingest/_simulate", "{'docs':[{'_source':{}}]}");

        Assert.Equal("""{"docs":[{"_source":{}}]}""", Simulation.Body);
    }

    // Gives each document back as it came, without running a pipeline.
    private static HttpResponseMessage Echo(ClusterCall call)
    {
        var results = JsonNode.Parse(call.Body)!["docs"]!
            .AsArray()
            .Select(entry => new JsonObject { ["doc"] = entry!.DeepClone() });
        return Json(200, new JsonObject { ["docs"] = new JsonArray([.. results]) }.ToJsonString());
    }
}
