using System.IO.Compression;
using IngestProxy.Tests.Scripted;
using static IngestProxy.Tests.Scripted.Replies;

namespace IngestProxy.Tests.Bounds;

public sealed class AdmissionTests : ScriptedTest
{
    private const string OwnKey = "--Upstream:ApiKey=own";

    private static readonly Reply Unknown = Whole(
        Error(401, "security_exception", "missing authentication credentials")
    );
    private static readonly Reply Forbidden = Whole(Error(403, "security_exception", "action is unauthorized"));

    [Theory]
    [InlineData("POST", "/i/_bulk")]
    [InlineData("PUT", "/i/_doc/1")]
    [InlineData("POST", "/_ingest/pipeline/_simulate")]
    [InlineData("PUT", "/_ingest/pipeline/p")]
    [InlineData("PUT", "/i")]
    public async Task Little_of_a_body_is_unpacked_for_a_caller_whom_the_cluster_does_not_know(
        string method,
        string target
    )
    {
        var proxy = StartProxy("--Requests:MaxSpoolBytes=200000");
        proxy.Headers["Content-Encoding"] = "gzip";
        Cluster.Intercept = _ => Unknown;
        using var body = new MemoryStream();
        using (var packer = new GZipStream(body, CompressionLevel.Fastest, leaveOpen: true))
        {
            packer.Write(new byte[10 << 20]);
        }

        body.Position = 0;

        // Past 200,000 bytes the answer would be 413.
        var answer = await proxy.SendAsync(method, target, body);

        Assert.Equal((401, "security_exception"), (answer.Status, answer.ErrorType));
        Assert.All(Cluster.Calls, call => Assert.Empty(call.Body));
        Assert.DoesNotContain(Cluster.Calls, call => call is { Method: "PUT", Path: "/i" });
    }

    [Fact]
    public async Task A_gateway_that_forbids_only_the_proxys_questions_does_not_stop_a_large_write()
    {
        Cluster.Intercept = call =>
            call.Path.StartsWith("/_security", StringComparison.Ordinal) ? Raw(403, "<html>") : null;

        var answer = await Proxy.BulkAsync("/i/_bulk?pipeline=p", Lines(3000, WithXml));

        Assert.Equal(Enumerable.Repeat(201, 3000), answer.Statuses);
        Assert.Equal(Parsed, Cluster.Writes[^1].Items[0].Source);
    }

    [Fact]
    public async Task An_unknown_callers_bulk_of_many_indices_costs_no_look_up()
    {
        Cluster.Intercept = call => call.Headers.ContainsKey("Authorization") ? null : Unknown;
        var lines = Enumerable.Range(0, 500).SelectMany(id => new[] { Action("index", id, $"'_index':'i{id}'"), "{}" });

        Assert.Equal(401, (await StartProxy(OwnKey).BulkAsync("/_bulk", lines)).Status);
        Assert.Equal(1, Cluster.Calls.Count(call => call.Method == "GET"));
    }

    [Theory]
    [InlineData(true, "{'fail':{'message':'a secret'}}")]
    [InlineData(true, "{'drop':{}}")]
    [InlineData(false, "{'fail':{'message':'a secret'}}")]
    [InlineData(false, "{'drop':{}}")]
    public async Task No_head_runs_for_a_caller_who_may_not_write(bool isElasticsearch, string step)
    {
        await StoreAsync("guarded", $"{step},{{'xml':{{'field':'x'}}}}");
        var proxy = StartAsCallerWho(isElasticsearch, mayWrite: false);

        var single = await proxy.SendAsync("PUT", "/i/_doc/1?pipeline=guarded", WithXml);
        var bulk = await proxy.BulkAsync("/i/_bulk?pipeline=guarded", Lines(1, WithXml));

        Assert.All([single, bulk], answer =>
            Assert.Equal((403, "security_exception"), (answer.Status, answer.ErrorType))
        );
    }

    [Fact]
    public async Task An_item_that_a_pipeline_refuses_before_the_cluster_authorizes_it_gets_the_real_cause()
    {
        var proxy = StartAsCallerWho(isElasticsearch: true, mayWrite: false, bulk: Items(RefusedByStandIn));

        Assert.Equal(403, Assert.Single((await proxy.BulkAsync("/i/_bulk?pipeline=p", Lines(1, WithXml))).Statuses));
        Assert.Single(Cluster.Writes);
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 1)]
    public async Task A_writer_is_checked_once_and_on_Elasticsearch_without_a_write(
        bool isElasticsearch,
        int emptyWrites
    )
    {
        var proxy = StartAsCallerWho(isElasticsearch, mayWrite: true);

        for (var id = 0; id < 3; id++)
        {
            await proxy.SendAsync("PUT", $"/i/_doc/{id}?pipeline=p", WithXml);
        }

        Assert.Equal([Parsed, Parsed, Parsed], Cluster.Writes.Select(call => call.Body));
        Assert.Equal(emptyWrites, Cluster.Calls.Count(call => call.IsPermissionCheck));
    }

    private ScriptedProxy StartAsCallerWho(bool isElasticsearch, bool mayWrite, Reply? bulk = null)
    {
        var proxy = StartProxy(OwnKey);
        proxy.Headers["Authorization"] = "ApiKey caller";
        Cluster.Profile = isElasticsearch ? EngineProfile.Elasticsearch9 : EngineProfile.SecuredOpenSearch;
        Cluster.Intercept = call =>
            call.Segments switch
            {
                [.., "_has_privileges"] when !mayWrite => Raw(200, """{"has_all_requested":false}"""),
                ["_security" or "_plugins", ..] => null,
                _ when mayWrite || call.Headers["Authorization"] == "ApiKey own" => null,
                [_, "_bulk"] => bulk ?? Forbidden,
                _ => Forbidden,
            };
        return proxy;
    }
}
