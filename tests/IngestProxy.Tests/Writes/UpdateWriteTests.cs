using IngestProxy.Tests.Scripted;
using static IngestProxy.Tests.Scripted.Replies;

namespace IngestProxy.Tests.Writes;

public abstract class UpdateWriteTests : ScriptedTest
{
    private const string BringsFile = $"{{'doc':{WithXml}}}";
    private const string Merged = """{"kept":1,"x":{"a":"text"}}""";
    private const string ExtractInUpdates = "--Pipelines:ExtractInUpdates=true";

    protected UpdateWriteTests(EngineProfile profile)
        : base(profile)
    {
        Cluster.DefaultPipelines["i"] = "p";
        Cluster.Documents["1"] = """{"kept":1}""";
    }

    [Fact]
    public async Task A_single_update_with_a_file_becomes_a_write_that_holds_only_while_the_document_is_as_it_was_read()
    {
        await Proxy.SendAsync("POST", "/i/_update/1?refresh=true&routing=r", BringsFile);

        var write = Assert.Single(Cluster.Writes);
        Assert.Equal(
            ("/i/_doc/1?refresh=true&pipeline=_none&routing=r&if_seq_no=7&if_primary_term=1", Merged),
            (write.Target, write.Body)
        );
    }

    [Fact]
    public async Task A_single_update_without_a_file_goes_on_as_it_came_and_the_next_costs_no_look_up()
    {
        await Proxy.SendAsync("POST", "/i/_update/1", "{'doc':{'n':1}}");
        Cluster.ForgetCalls();

        await Proxy.SendAsync("POST", "/i/_update/1", "{'doc':{'n':2}}");

        Assert.Equal("/i/_update/1", Assert.Single(Cluster.Calls).Target);
    }

    [Fact]
    public async Task A_single_update_that_is_refused_for_the_stored_file_is_merged()
    {
        Cluster.Documents["1"] = """{"kept":0,"x":"<a>text</a>"}""";
        Cluster.Script(Whole(RefusedByStandIn), Whole(Updated));

        Assert.Equal(200, (await Proxy.SendAsync("POST", "/i/_update/1", "{'doc':{'kept':1}}")).Status);
        Assert.Equal(Merged, Cluster.Writes[1].Body);
    }

    [Theory]
    [InlineData("?unknown=1", BringsFile)]
    [InlineData("?retry_on_conflict=many", BringsFile)]
    [InlineData("?if_seq_no=7", BringsFile)]
    [InlineData("?if_seq_no=7&if_primary_term=1&retry_on_conflict=1", BringsFile)]
    [InlineData("", $"{{'doc':{WithXml},'unknown':1}}")]
    [InlineData("", $"{{'doc':{WithXml},'script':'1'}}")]
    [InlineData("", $"{{'script':'1','upsert':{WithXml}}}")]
    public async Task An_update_that_only_the_cluster_can_judge_goes_there_as_it_came(string query, string body)
    {
        await Proxy.SendAsync("POST", $"/i/_update/1{query}", body);

        Assert.Equal($"/i/_update/1{query}", Assert.Single(Cluster.Writes).Target);
    }

    [Theory]
    [InlineData(0, 409, 1)]
    [InlineData(1, 409, 2)]
    [InlineData(5, 201, 3)]
    public async Task A_conflict_is_merged_again_as_often_as_the_update_allows(int retries, int status, int writes)
    {
        Cluster.Script(Whole(Conflict), Whole(Conflict));

        var answer = await Proxy.SendAsync("POST", $"/i/_update/1?retry_on_conflict={retries}", BringsFile);

        Assert.Equal((status, writes), (answer.Status, Cluster.Writes.Count));
        Assert.Equal(writes, Reads(Cluster.Calls).Count());
    }

    [Fact]
    public async Task An_update_that_changes_nothing_writes_nothing()
    {
        Cluster.Documents["1"] = """{"x":"<a>text</a>"}""";

        var answer = await Proxy.SendAsync("POST", "/i/_update/1", BringsFile);

        Assert.Equal(
            (200, "noop", 7),
            (answer.Status, answer.Json["result"]!.ToString(), (int)answer.Json["_seq_no"]!)
        );
        Assert.Empty(Cluster.Writes);
    }

    [Fact]
    public async Task A_caller_who_may_not_read_the_document_is_told_so_once_the_cluster_has_refused_the_file()
    {
        Cluster.Intercept = call =>
            call is { Method: "GET", Path: "/i/_doc/1" } ? Whole(Error(403, "security_exception", "no")) : null;
        Cluster.Script(Whole(RefusedByStandIn));

        Assert.Equal(403, (await Proxy.SendAsync("POST", "/i/_update/1", BringsFile)).Status);
        Assert.Equal("/i/_update/1", Assert.Single(Cluster.Writes).Target);
    }

    [Theory]
    [InlineData(BringsFile, true)]
    [InlineData("{'doc':{'n':1}}", false)]
    [InlineData("{'doc':{'x':null}}", false)]
    [InlineData($"{{'doc':{WithXml},'doc_as_upsert':true}}", false)]
    public async Task A_bulk_update_that_stores_a_file_unread_gets_a_warning(string body, bool warns)
    {
        var answer = await Proxy.BulkAsync("/i/_bulk", Action("update", 1), body);

        Assert.Equal(warns, answer.Headers.Warning.ToString().Contains("ExtractInUpdates", StringComparison.Ordinal));
        Assert.Equal("update", Assert.Single(Cluster.Writes).Items[0].Action);
    }

    [Fact]
    public async Task With_the_setting_a_bulk_update_is_merged_and_answered_as_an_update()
    {
        Cluster.Documents["1"] = "{\"kept\":{\n\"n\":1\n}}";
        Cluster.Script(Items(Updated));

        var answer = await StartProxy(ExtractInUpdates)
            .BulkAsync(
                "/plain/_bulk?pipeline=p",
                Action("update", 1, "'retry_on_conflict':1,'_source':'kept'"),
                BringsFile
            );

        var item = Assert.Single(Assert.Single(Cluster.Writes).Items);
        Assert.Equal(("index", 7), (item.Action, (int)item.Parameters["if_seq_no"]!));
        Assert.StartsWith("""{"kept":{"n":1},"x":{"a":"text"}""", item.Source, StringComparison.Ordinal);
        Assert.Equal("""{"kept":{"n":1}}""", answer.Json["items"]![0]!["update"]!["get"]!["_source"]!.ToJsonString());
        Assert.Equal(0, answer.Headers.Warning.Count);
    }

    [Fact]
    public async Task With_the_setting_a_missing_document_fails_its_item_unless_it_has_an_upsert()
    {
        var answer = await StartProxy(ExtractInUpdates)
            .BulkAsync(
                "/i/_bulk",
                Action("update", 2),
                BringsFile,
                Action("update", 3),
                $"{{'doc':{WithXml},'doc_as_upsert':true}}"
            );

        Assert.Equal([404, 201], answer.Statuses);
        Assert.Equal("document_missing_exception", answer.Json["items"]![0]!["update"]!["error"]!["type"]!.ToString());
        Assert.Equal("create", Assert.Single(Cluster.Writes[0].Items).Parameters["op_type"]!.ToString());
    }

    [Fact]
    public async Task A_merged_update_waits_for_earlier_items_of_its_id_and_later_ones_wait_for_its_retries()
    {
        Cluster.Script(Items(), Items(Conflict));

        await StartProxy(ExtractInUpdates)
            .BulkAsync(
                "/i/_bulk",
                Action("index", 1),
                "{}",
                Action("update", 1, "'retry_on_conflict':1"),
                BringsFile,
                Action("delete", 1)
            );

        var steps = Cluster
            .Calls.Where(call => call.IsWrite || Reads([call]).Any())
            .Select(call => call.IsWrite ? Assert.Single(call.Items).Action : "read");
        Assert.Equal(["index", "read", "index", "read", "index", "delete"], steps);
    }

    // An engine whose version is not known may first be asked in a way that it refuses.
    private IEnumerable<ClusterCall> Reads(IEnumerable<ClusterCall> calls) =>
        calls.Where(call =>
            call is { Method: "GET", Path: "/i/_doc/1" }
            && call.Target.Contains("vectors", StringComparison.Ordinal) == Cluster.Profile.HidesVectors
        );
}
