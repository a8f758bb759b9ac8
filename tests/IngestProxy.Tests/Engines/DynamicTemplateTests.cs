using IngestProxy.Tests.Scripted;
using static IngestProxy.Tests.Scripted.Replies;

namespace IngestProxy.Tests.Engines;

public sealed class DynamicTemplateTests() : ScriptedTest(EngineProfile.Elasticsearch8)
{
    [Fact]
    public async Task Dynamic_templates_that_a_head_sets_reach_Elasticsearch_on_an_action_line()
    {
        await StoreAsync("t", "{'set':{'field':'_dynamic_templates','value':{'at':'geo'}}},{'xml':{'field':'x'}}");

        var answer = await Proxy.SendAsync("PUT", "/i/_create/1?pipeline=t&routing=r&refresh", "{'o':{\n},'x':'<a/>'}");

        var call = Assert.Single(Cluster.Writes);
        var item = Assert.Single(call.Items);
        Assert.Equal(("/_bulk?refresh", "create"), (call.Target, item.Action));
        Assert.Equal(
            """{"_index":"i","_id":"1","routing":"r","pipeline":"_none","dynamic_templates":{"at":"geo"}}""",
            item.Parameters.ToJsonString()
        );
        Assert.Equal((201, "/i/_doc/1"), (answer.Status, answer.Headers.Location.ToString()));
        Assert.Equal("""{"_index":"i","_id":"1","result":"created","_seq_no":8,"_primary_term":1}""", answer.Body);
    }

    [Fact]
    public async Task The_error_of_a_write_that_went_as_a_bulk_has_the_shape_of_a_single_one()
    {
        await StoreAsync("t", "{'set':{'field':'_dynamic_templates','value':{'at':'geo'}}},{'xml':{'field':'x'}}");
        Cluster.Script(Items(Conflict));

        var answer = await Proxy.SendAsync("PUT", "/i/_doc/1?pipeline=t", WithXml);

        Assert.Equal(
            (409, Conflict.Type),
            (answer.Status, answer.Json["error"]!["root_cause"]![0]!["type"]!.ToString())
        );
    }
}
