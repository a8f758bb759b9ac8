using IngestProxy.Tests.Scripted;
using static IngestProxy.Tests.Scripted.Replies;

namespace IngestProxy.Tests.Writes;

public abstract class BulkWriteTests(EngineProfile profile) : ScriptedTest(profile)
{
    // Each becomes some kilobytes, so that they fill more than two parts.
    private const int ManyItems = 6000;
    private static readonly string Large = $"{{'x':'<a>{new string('t', 3000)}</a>'}}";

    [Fact]
    public async Task A_plain_bulk_and_its_answer_pass_byte_for_byte()
    {
        const string Body = "{ 'index' : {} }\r\n{'n':1.0}\r\n\r\n{'delete':{'_id':1}}\n",
            Answer = """{ "took" : 1, "new" : [] }""";
        Cluster.Script(Raw(200, Answer));

        var answer = await Proxy.SendAsync("POST", "/i/_bulk", Body);

        Assert.Equal((Body.Replace('\'', '"'), Answer), (Assert.Single(Cluster.Writes).Body, answer.Body));
    }

    [Fact]
    public async Task Items_that_fail_in_the_proxy_are_put_back_between_the_clusters()
    {
        Cluster.Script(Items(Created, NotFound, Rejected));

        var answer = await Proxy.BulkAsync(
            "/i/_bulk?pipeline=p",
            Action("index", 1),
            WithXml,
            Action("index", 2),
            "{'x':'<'}",
            Action("delete", 3),
            Action("create", 4),
            WithXml
        );

        Assert.Equal([201, 400, 404, 429], answer.Statuses);
        Assert.Equal("1 3 4", Assert.Single(Cluster.Writes).Ids);
        Assert.True((bool)answer.Json["errors"]!);
    }

    [Theory]
    [InlineData(400)]
    [InlineData(401)]
    [InlineData(429)]
    [InlineData(500)]
    [InlineData(503)]
    public async Task An_error_for_the_whole_bulk_is_relayed(int status)
    {
        Cluster.Script(Whole(Error(status, "some_exception", "because")));

        var answer = await Proxy.BulkAsync(
            "/i/_bulk?pipeline=p",
            Action("index", 1),
            WithXml,
            Action("index", 2),
            "{'x':'<'}"
        );

        Assert.Equal((status, "some_exception"), (answer.Status, answer.ErrorType));
        Assert.Single(Cluster.Writes);
    }

    [Theory]
    [InlineData("<html>")]
    [InlineData("""{"items":[]}""")]
    [InlineData("""{"items":[1]}""")]
    public async Task An_answer_that_does_not_fit_the_items_gives_502(string body)
    {
        Cluster.Script(Raw(200, body));

        Assert.Equal(502, (await Proxy.BulkAsync("/i/_bulk?pipeline=p", Action("index", 1), WithXml)).Status);
    }

    [Theory]
    [InlineData("")]
    [InlineData("?filter_path=items.*.status")]
    public async Task Only_the_refused_items_are_redone_even_where_a_filter_would_hide_them(string query)
    {
        await MakePlanStaleAsync();
        Cluster.Script(Items(Created, RefusedByStandIn, Conflict));

        var answer = await Proxy.BulkAsync(
            $"/i/_bulk{query}",
            Action("index", 1),
            "{}",
            Action("index", 2),
            WithXml,
            Action("create", 3),
            "{}"
        );

        Assert.Equal([201, 201, 409], answer.Statuses);
        Assert.Equal(["1 2 3", "2"], Cluster.Writes.Select(call => call.Ids));
        Assert.Equal(Parsed, Cluster.Writes[1].Items[0].Source);
    }

    [Fact]
    public async Task A_bulk_whose_refusals_were_all_redone_has_no_errors()
    {
        await MakePlanStaleAsync();
        Cluster.Script(Items(RefusedByStandIn));

        Assert.False((bool)(await Proxy.BulkAsync("/i/_bulk", Action("index", 1), WithXml)).Json["errors"]!);
    }

    [Theory]
    [InlineData(429)]
    [InlineData(502)]
    [InlineData(503)]
    public async Task A_redo_that_fails_is_told_item_by_item(int status)
    {
        await MakePlanStaleAsync();
        Cluster.Script(
            Items(Created, RefusedByStandIn),
            status == 502 ? LostAnswer : Whole(Error(status, "exception", "busy"))
        );

        var answer = await Proxy.BulkAsync("/i/_bulk", Action("index", 1), "{}", Action("index", 2), WithXml);

        Assert.Equal([201, status], answer.Statuses);
        Assert.Equal(2, Cluster.Writes.Count);
    }

    [Fact]
    public async Task A_look_up_that_fails_after_items_were_written_never_fails_the_whole_bulk()
    {
        await MakePlanStaleAsync();
        Cluster.Script(Items(Created, RefusedByStandIn));
        Cluster.Intercept = call => call.Method == "GET" ? Whole(Rejected) : null;

        var answer = await Proxy.BulkAsync("/i/_bulk", Action("index", 1), "{}", Action("index", 2), WithXml);

        Assert.Equal([201, 429], answer.Statuses);
    }

    [Theory]
    [InlineData("1")]
    [InlineData(@"\u0031")]
    public async Task A_bulk_that_repeats_an_id_never_goes_by_a_remembered_plan(string sameId)
    {
        await MakePlanStaleAsync();

        await Proxy.BulkAsync("/i/_bulk", Action("index", 1), WithXml, Action("update", sameId), "{'doc':{'n':1}}");

        Assert.StartsWith(Parsed[..^1], Assert.Single(Cluster.Writes).Items[0].Source, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Later_items_of_an_id_that_changed_nothing_are_redone_behind_the_refused_one()
    {
        Cluster.Script(
            ChangingTheIndex(Items(RefusedByStandIn, Missing, Missing, NotFound)),
            Items(Created, Updated, Updated)
        );

        var answer = await Proxy.BulkAsync(
            "/i/_bulk",
            Action("index", 1),
            WithXml,
            Action("update", 1),
            "{'doc':{}}",
            Action("update", 2),
            "{'doc':{}}",
            Action("delete", 1)
        );

        Assert.Equal([201, 200, 404, 200], answer.Statuses);
        Assert.Equal(["index", "update", "delete"], Cluster.Writes[1].Items.Select(item => item.Action));
    }

    [Theory]
    [InlineData(200)]
    [InlineData(503)]
    public async Task A_refused_item_is_not_redone_over_a_later_one_that_may_have_been_applied(int laterStatus)
    {
        var later = laterStatus == 200 ? Updated : Error(laterStatus, "unavailable_shards_exception", "timeout");
        Cluster.Script(ChangingTheIndex(Items(RefusedByStandIn, later)));

        var answer = await Proxy.BulkAsync("/i/_bulk", Action("index", 1), WithXml, Action("index", 1), "{}");

        Assert.Equal([429, laterStatus], answer.Statuses);
        Assert.Single(Cluster.Writes);
    }

    [Fact]
    public async Task A_bulk_that_is_too_large_is_halved_and_only_an_item_that_never_fits_fails()
    {
        Cluster.Intercept = call => call.IsWrite && call.Items.Any(item => item.Id == "2") ? Raw(413, "") : null;

        var answer = await Proxy.BulkAsync("/i/_bulk?pipeline=p", Lines(4, WithXml));

        Assert.Equal([201, 201, 413, 201], answer.Statuses);
        Assert.Equal(["0 1 2 3", "0 1", "2 3", "2", "3"], Cluster.Writes.Select(call => call.Ids));
    }

    [Fact]
    public async Task A_large_bulk_goes_in_parts_with_each_item_once_and_in_order()
    {
        var answer = await Proxy.BulkAsync("/i/_bulk?pipeline=p", Lines(ManyItems, Large));

        var ids = Enumerable.Range(0, ManyItems).Select(id => $"{id}").ToList();
        Assert.True(Cluster.Writes.Count > 2);
        Assert.Equal(ids, Cluster.Writes.SelectMany(call => call.Items).Select(item => item.Id));
        Assert.Equal(ids, answer.Entries.Select(entry => entry["_id"]!.ToString()));
        Assert.Equal(3 * Cluster.Writes.Count, (int)answer.Json["took"]!);
    }

    [Fact]
    public async Task After_a_part_that_fails_as_a_whole_no_later_one_is_sent()
    {
        Cluster.Script(Items(), Whole(Rejected));

        var answer = await Proxy.BulkAsync("/i/_bulk?pipeline=p", Lines(ManyItems, Large));

        var written = Cluster.Writes[0].Items.Count;
        Assert.Equal(2, Cluster.Writes.Count);
        Assert.Equal(
            [.. Enumerable.Repeat(201, written), .. Enumerable.Repeat(429, ManyItems - written)],
            answer.Statuses
        );
    }

    [Fact]
    public async Task No_part_is_written_of_a_bulk_that_the_cluster_refuses_whole_for_its_last_item()
    {
        Cluster.Script(Whole(Error(400, "action_request_validation_exception", "id is missing")));

        var answer = await Proxy.BulkAsync("/i/_bulk?pipeline=p", [.. Lines(ManyItems, Large), "{'delete':{}}"]);

        Assert.Equal((400, ManyItems + 1), (answer.Status, Assert.Single(Cluster.Writes).Items.Count));
    }

    [Theory]
    [InlineData(
        "errors,items.*.error.type",
        """{"errors":true,"items":[{"index":{"error":{"type":"version_conflict_engine_exception"}}}]}"""
    )]
    [InlineData("items.*.nothing", "{}")]
    [InlineData("-items,-*took", """{"errors":true}""")]
    public async Task The_answer_is_filtered_as_the_cluster_would_filter_it(string filter, string expected)
    {
        Cluster.Script(Items(Created, Conflict));

        Assert.Equal(
            expected,
            (await Proxy.BulkAsync($"/i/_bulk?pipeline=p&filter_path={filter}", Lines(2, WithXml))).Body
        );
    }

    // The index gains its pipeline between the proxy's look-up and its write.
    private Reply ChangingTheIndex(Reply reply) =>
        call =>
        {
            Cluster.DefaultPipelines["i"] = "p";
            return reply(call);
        };
}
