using IngestProxy.Tests.Scripted;
using static IngestProxy.Tests.Scripted.Replies;

namespace IngestProxy.Tests.Writes;

/// <summary>The pipeline <c>t</c> has a tail, so its documents carry a marker. Another proxy changes it.</summary>
public sealed class RememberedPlanTests : ScriptedTest
{
    private const string Xml = "{'xml':{'field':'x'}}",
        Tail = "{'lowercase':{'field':'y','ignore_missing':true}}";
    private const string IntoOther = "{'xml':{'field':'x','target_field':'other'}}";

    [Fact]
    public async Task A_write_with_a_marker_costs_no_look_up_and_leaves_the_default_pipeline_to_the_cluster()
    {
        Cluster.DefaultPipelines["i"] = "t";
        await RememberAsync($"{Xml},{Tail}", "/i/_doc/0");

        await Proxy.SendAsync("PUT", "/i/_doc/1", WithXml);

        var write = Assert.Single(Cluster.Calls);
        Assert.Equal("/i/_doc/1", write.Target);
        Assert.Contains("_ingest_proxy_", write.Body);
    }

    [Theory]
    [InlineData(Xml)]
    [InlineData("{'pipeline':{'name':'p'}}," + Tail)]
    [InlineData("{'set':{'field':'_index','value':'i'}}," + Xml + "," + Tail)]
    public async Task A_head_that_the_marker_does_not_vouch_for_is_looked_up_each_time(string steps)
    {
        await RememberAsync(steps);

        await Proxy.SendAsync("PUT", "/i/_doc/1?pipeline=t", WithXml);

        Assert.Contains(Cluster.Calls, call => call.Path == "/_ingest/pipeline/t");
    }

    [Theory]
    [InlineData(
        400,
        "mapper_parsing_exception",
        "Field [_field_names] is a metadata field and cannot be added inside a document.",
        null
    )]
    [InlineData(400, "illegal_argument_exception", "field [data] not present as part of path [data]", null)]
    [InlineData(500, "fail_processor_exception", "no file", null)]
    [InlineData(200, null, null, "noop")]
    public async Task A_document_that_met_a_changed_pipeline_is_redone(
        int status,
        string? type,
        string? reason,
        string? outcome
    )
    {
        await RememberAsync($"{Xml},{Tail}");
        await ChangeElsewhereAsync(IntoOther);
        Cluster.Script(Items(new Result(status, type, reason, outcome)));

        var answer = await Proxy.BulkAsync("/i/_bulk?pipeline=t", Action("index", 1), WithXml);

        Assert.Equal([201], answer.Statuses);
        Assert.Equal(
            [false, true],
            Cluster.Writes.Select(write => write.Body.Contains("other", StringComparison.Ordinal))
        );
    }

    [Fact]
    public async Task An_error_under_the_unchanged_pipeline_stands_and_is_not_sent_again()
    {
        await RememberAsync($"{Xml},{Tail}");
        Cluster.Script(Whole(Error(500, "some_exception", "it may have been written")));

        var answer = await Proxy.SendAsync("PUT", "/i/_doc/1?pipeline=t", WithXml);

        Assert.Equal("some_exception", answer.ErrorType);
        Assert.Single(Cluster.Writes);
    }

    [Theory]
    [InlineData("{'fail':{'message':'old','if':'ctx.stop == true'}}")]
    [InlineData("{'drop':{'if':'ctx.stop == true'}}")]
    public async Task A_stale_head_fails_or_drops_no_document(string oldStep)
    {
        await RememberAsync($"{oldStep},{Xml},{Tail}");
        await ChangeElsewhereAsync(IntoOther);

        var answer = await Proxy.SendAsync("PUT", "/i/_doc/1?pipeline=t", "{'stop':true,'x':'<a>text</a>'}");

        Assert.Equal(201, answer.Status);
        Assert.Contains("other", Assert.Single(Cluster.Writes).Body);
    }

    [Fact]
    public async Task A_failure_under_the_unchanged_pipeline_stands()
    {
        await RememberAsync($"{Xml},{Tail}");

        var answer = await Proxy.SendAsync("PUT", "/i/_doc/1?pipeline=t", "{'x':'<'}");

        Assert.Equal(400, answer.Status);
        Assert.Empty(Cluster.Writes);
    }

    private async Task RememberAsync(string steps, string target = "/i/_doc/0?pipeline=t")
    {
        await StoreAsync("t", steps);
        Assert.Equal(201, (await Proxy.SendAsync("PUT", target, WithXml)).Status);
        Cluster.ForgetCalls();
    }

    private async Task ChangeElsewhereAsync(string steps)
    {
        Assert.Equal(
            200,
            (await StartProxy().SendAsync("PUT", "/_ingest/pipeline/t", $"{{'processors':[{steps}]}}")).Status
        );
        Cluster.ForgetCalls();
    }
}
