using IngestProxy.Tests.Scripted;
using static IngestProxy.Tests.Scripted.Replies;

namespace IngestProxy.Tests.Writes;

public sealed class UploadWriteTests : ScriptedTest
{
    private const string Upload = "/_proxy/upload/i/1?field=x",
        Xml = "<a>text</a>";

    private static readonly Reply Forbidden = Whole(Error(403, "security_exception", "no permissions"));

    [Fact]
    public async Task It_goes_on_as_the_write_to_doc_that_it_stands_for()
    {
        Proxy.Headers["Content-Type"] = "application/xml";

        var answer = await Proxy.SendAsync(
            "PUT",
            "/_proxy/upload/i/a%2Fb?field=x&name_field=&name=n&pipeline=p&routing=r",
            Xml
        );

        var write = Assert.Single(Cluster.Writes);
        Assert.Equal((201, "PUT", "/i/_doc/a%2Fb", Parsed), (answer.Status, write.Method, write.Path, write.Body));
        Assert.Equal(
            ["pipeline", "routing"],
            write.Target.Split('?')[1].Split('&').Select(pair => pair.Split('=')[0]).Order()
        );
    }

    [Fact]
    public async Task A_pipeline_that_was_set_a_moment_ago_is_met()
    {
        await MakePlanStaleAsync();

        Assert.Equal(201, (await Proxy.SendAsync("PUT", Upload, Xml)).Status);
        Assert.Equal(Parsed, Assert.Single(Cluster.Writes).Body);
    }

    [Fact]
    public async Task If_its_pipeline_is_gone_by_the_redo_it_is_refused_and_never_sent_unread()
    {
        Cluster.DefaultPipelines["i"] = "p";
        Cluster.Script(call =>
        {
            Cluster.DefaultPipelines.Clear();
            return Whole(RefusedByStandIn)(call);
        });

        var answer = await Proxy.SendAsync("PUT", Upload, Xml);

        Assert.Equal((400, "illegal_argument_exception"), (answer.Status, answer.ErrorType));
        Assert.Equal(Parsed, Assert.Single(Cluster.Writes).Body);
    }

    [Fact]
    public async Task A_caller_who_may_not_read_the_pipelines_is_refused_since_nothing_may_read_the_file()
    {
        Cluster.Intercept = call => call.Segments is ["_ingest", ..] or [_, "_settings", ..] ? Forbidden : null;

        var answer = await Proxy.SendAsync("PUT", $"{Upload}&pipeline=p", Xml);

        Assert.Equal((403, "security_exception"), (answer.Status, answer.ErrorType));
        Assert.Empty(Cluster.Writes);
    }

    [Fact]
    public async Task A_lost_answer_gives_502_and_the_upload_is_not_repeated()
    {
        Cluster.Script(LostAnswer);

        Assert.Equal(502, (await Proxy.SendAsync("POST", "/_proxy/upload/i?field=x&pipeline=p", Xml)).Status);
        Assert.Single(Cluster.Writes);
    }

    [Theory]
    [InlineData("https://elsewhere.example", 403)]
    [InlineData("null", 403)]
    [InlineData("http://proxy:8080", 201)]
    [InlineData("http://localhost:3000", 201)]
    public async Task A_page_of_another_site_cannot_have_a_browser_upload(string origin, int status)
    {
        Proxy.Headers["Origin"] = origin;

        Assert.Equal(status, (await Proxy.SendAsync("POST", $"{Upload}&pipeline=p", Xml)).Status);
        Assert.Equal(status == 201 ? 1 : 0, Cluster.Writes.Count);
    }

    [Fact]
    public async Task No_file_is_read_for_a_caller_who_may_not_simulate_and_the_cluster_gets_no_password()
    {
        Cluster.Intercept = call => call.Segments is [.., "_simulate"] ? Forbidden : null;
        Proxy.Headers["X-File-Password"] = "open sesame";
        using var file = new MemoryStream([.. "Ebb"u8]);

        var answer = await Proxy.SendAsync("POST", "/_proxy/extract", file);

        Assert.Equal((403, 0), (answer.Status, file.Position));
        Assert.DoesNotContain("open sesame", Assert.Single(Cluster.Calls).Headers.Values);
    }
}
