using IngestProxy.Tests.Scripted;
using static IngestProxy.Tests.Scripted.Replies;

namespace IngestProxy.Tests.Writes;

public abstract class SingleWriteTests(EngineProfile profile) : ScriptedTest(profile)
{
    [Fact]
    public async Task A_plain_write_goes_on_as_it_came_and_the_next_costs_no_look_up()
    {
        await Proxy.SendAsync("PUT", "/i/_doc/1", "{}");
        Cluster.ForgetCalls();

        var answer = await Proxy.SendAsync("PUT", "/i/_doc/1?refresh&x=%7e", "{ 'n' : 1.0 }");

        var call = Assert.Single(Cluster.Calls);
        Assert.Equal((201, "/i/_doc/1?refresh&x=%7e", """{ "n" : 1.0 }"""), (answer.Status, call.Target, call.Body));
    }

    [Theory]
    [InlineData(400, "illegal_argument_exception")]
    [InlineData(401, "security_exception")]
    [InlineData(403, "cluster_block_exception")]
    [InlineData(404, "index_not_found_exception")]
    [InlineData(409, "version_conflict_engine_exception")]
    [InlineData(413, "content_too_long_exception")]
    [InlineData(429, "es_rejected_execution_exception")]
    [InlineData(500, "exception")]
    [InlineData(503, "unavailable_shards_exception")]
    public async Task Any_other_error_is_relayed_and_the_write_is_sent_once(int status, string type)
    {
        Cluster.Script(Whole(Error(status, type, "because")));

        var answer = await Proxy.SendAsync("PUT", "/i/_doc/1?pipeline=p", WithXml);

        Assert.Equal((status, type), (answer.Status, answer.ErrorType));
        Assert.Equal(Parsed, Assert.Single(Cluster.Writes).Body);
    }

    [Fact]
    public async Task A_lost_answer_gives_502_and_the_write_is_not_repeated()
    {
        Cluster.Script(LostAnswer);

        Assert.Equal(502, (await Proxy.SendAsync("POST", "/i/_doc?pipeline=p", WithXml)).Status);
        Assert.Single(Cluster.Writes);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_write_that_is_refused_for_a_stale_plan_is_redone_from_its_source(bool byStandIn)
    {
        await MakePlanStaleAsync();
        Cluster.Script(Whole(byStandIn ? RefusedByStandIn : RefusedByForbiddenField));

        Assert.Equal(201, (await Proxy.SendAsync("PUT", "/i/_doc/1", WithXml)).Status);
        Assert.Equal([WithXml.Replace('\'', '"'), Parsed], Cluster.Writes.Select(call => call.Body));
    }

    [Fact]
    public async Task A_second_refusal_stands()
    {
        await MakePlanStaleAsync();
        Cluster.Script(Whole(RefusedByStandIn), Whole(RefusedByStandIn));

        Assert.Equal(500, (await Proxy.SendAsync("PUT", "/i/_doc/1", WithXml)).Status);
        Assert.Equal(2, Cluster.Writes.Count);
    }

    [Fact]
    public async Task A_refusal_that_a_fresh_plan_cannot_mend_is_not_sent_again()
    {
        Cluster.Script(Whole(RefusedByStandIn));

        Assert.Equal(500, (await Proxy.SendAsync("PUT", "/i/_doc/1", WithXml)).Status);
        Assert.Single(Cluster.Writes);
    }

    [Fact]
    public async Task A_file_that_a_new_attachment_field_refuses_is_read_and_redone()
    {
        await Proxy.SendAsync("PUT", "/i/_doc/0", "{}");
        await StartProxy().SendAsync("PUT", "/i", "{'mappings':{'properties':{'cv':{'type':'attachment'}}}}");
        Cluster.ForgetCalls();
        Cluster.Script(Whole(TextForObject("cv")));

        Assert.Equal(201, (await Proxy.SendAsync("PUT", "/i/_doc/1", "{'cv':'SGFyYm91cg=='}")).Status);
        Assert.Equal(
            [false, true],
            Cluster.Writes.Select(call => call.Body.Contains("Harbour", StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData(
        "{'own':'text'}",
        "object mapping for [own] tried to parse field [own] as object, but found a concrete value"
    )]
    [InlineData(
        "{'_field_names':1}",
        "Field [_field_names] is a metadata field and cannot be added inside a document."
    )]
    [InlineData(
        "{'n':'x'}",
        "failed to parse field [n] of type [long]. Preview of field's value: must be sent through ingest-proxy"
    )]
    public async Task The_users_own_mapping_error_is_sent_once_and_costs_other_writes_nothing(
        string source,
        string reason
    )
    {
        await Proxy.SendAsync("PUT", "/other/_doc/1", "{}");
        Cluster.ForgetCalls();
        Cluster.Script(Whole(Error(400, "mapper_parsing_exception", reason)));

        Assert.Equal(400, (await Proxy.SendAsync("PUT", "/i/_doc/1?pipeline=p", source)).Status);
        Assert.Single(Cluster.Writes);

        Cluster.ForgetCalls();
        await Proxy.SendAsync("PUT", "/other/_doc/1", "{}");
        Assert.Single(Cluster.Calls);
    }

    [Theory]
    [InlineData(429, 429)]
    [InlineData(500, 502)]
    [InlineData(503, 503)]
    public async Task Nothing_is_written_while_the_plan_cannot_be_looked_up(int lookUpStatus, int status)
    {
        Cluster.Intercept = call => call.Method == "GET" ? Whole(Error(lookUpStatus, "exception", "busy")) : null;

        Assert.Equal(status, (await Proxy.SendAsync("PUT", "/i/_doc/1?pipeline=p", WithXml)).Status);
        Assert.Empty(Cluster.Writes);
    }

    [Fact]
    public async Task An_error_of_the_proxy_has_the_clusters_cors_headers_even_once_the_cluster_is_gone()
    {
        Proxy.Headers["Origin"] = "https://app.example";
        Cluster.Intercept = call =>
            call is { Method: "HEAD", Headers: var headers } ? _ => Allow(headers["Origin"]) : null;

        var failed = await Proxy.SendAsync("PUT", "/i/_doc/1?pipeline=p", "{'x':'<broken'}");
        Cluster.Intercept = _ => NoConnection;
        var unreachable = await Proxy.SendAsync("PUT", "/i/_doc/1?pipeline=p", WithXml);

        Assert.Equal((400, 503), (failed.Status, unreachable.Status));
        Assert.All([failed, unreachable], answer =>
            Assert.Equal("https://app.example", answer.Headers.AccessControlAllowOrigin)
        );

        static HttpResponseMessage Allow(string origin) =>
            new() { Headers = { { "Access-Control-Allow-Origin", origin } } };
    }

    [Fact]
    public async Task An_origin_that_the_cluster_does_not_allow_gets_no_cors_headers()
    {
        Proxy.Headers["Origin"] = "https://other.example";

        var failed = await Proxy.SendAsync("PUT", "/i/_doc/1?pipeline=p", "{'x':'<broken'}");

        Assert.Equal((400, 0), (failed.Status, failed.Headers.AccessControlAllowOrigin.Count));
    }
}
