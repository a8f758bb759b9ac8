using IngestProxy.Capacity;
using IngestProxy.Tests.Scripted;
using Microsoft.Extensions.DependencyInjection;
using static IngestProxy.Tests.Scripted.Replies;

namespace IngestProxy.Tests.Bounds;

public sealed class RequestLimitTests : ScriptedTest
{
    private const string SmallestBudget = "--Requests:MemoryBudgetBytes=1048576";

    [Theory]
    [InlineData("MaxItems", 3, 200)]
    [InlineData("MaxItems", 2, 413)]
    [InlineData("MaxIndices", 3, 200)]
    [InlineData("MaxIndices", 2, 413)]
    public async Task A_bulk_past_a_limit_is_refused_before_any_call(string setting, int limit, int status)
    {
        var lines = Enumerable.Range(0, 3).Select(id => Action("delete", id, $"'_index':'i{id}'"));

        var answer = await StartProxy($"--Requests:{setting}={limit}").BulkAsync("/_bulk", lines);

        Assert.Equal(status, answer.Status);
        Assert.Equal(status == 413, answer.Body.Contains($"Requests:{setting}", StringComparison.Ordinal));
        Assert.Equal(status == 413, Cluster.Calls.Count == 0);
    }

    [Fact]
    public async Task Steps_cannot_lead_one_request_to_any_number_of_indices()
    {
        await StoreAsync("move", "{'set':{'field':'_index','value':'i{{_id}}'}},{'xml':{'field':'x'}}");

        var answer = await StartProxy("--Requests:MaxIndices=2")
            .BulkAsync("/i/_bulk?pipeline=move", Lines(1000, WithXml));

        Assert.Equal([201, 413], answer.Statuses.Distinct().Order());
        Assert.InRange(Cluster.Calls.Count, 1, 300);
    }

    [Fact]
    public async Task A_simulation_with_too_many_documents_is_refused()
    {
        var documents = string.Join(',', Enumerable.Repeat("{'_source':{}}", 3));

        var answer = await StartProxy("--Requests:MaxSimulatedDocuments=2")
            .SendAsync("POST", "/_ingest/pipeline/p/_simulate", $"{{'docs':[{documents}]}}");

        Assert.Equal(413, answer.Status);
        Assert.DoesNotContain(Cluster.Calls, call => call.Method == "POST");
    }

    [Theory]
    [InlineData("{'xml':{'field':'x'}}", 49, 200)]
    [InlineData("{'xml':{'field':'x'}}", 50, 400)]
    [InlineData("{'xml':{'field':'x'}}", 320, 400)]
    [InlineData("{'trim':{'field':'x'}}", 320, 200)]
    public async Task Only_a_pipeline_with_an_extraction_step_has_a_limit_on_its_nesting(
        string innermost,
        int loops,
        int status
    )
    {
        var step = Enumerable
            .Range(0, loops)
            .Aggregate(innermost, (inner, _) => $"{{'foreach':{{'field':'a','processor':{inner}}}}}");

        Assert.Equal(
            status,
            (await Proxy.SendAsync("PUT", "/_ingest/pipeline/deep", $"{{'processors':[{step}]}}")).Status
        );
    }

    [Fact]
    public async Task A_document_of_too_many_values_fails_alone()
    {
        var wide = $"{{{string.Join(',', Enumerable.Range(0, 100_000).Select(key => $"'k{key}':0"))}}}";

        var answer = await StartProxy("--Pipelines:MaxStepMemoryBytes=1048576")
            .BulkAsync("/i/_bulk?pipeline=p", Action("index", 1), wide, Action("index", 2), WithXml);

        Assert.Equal([400, 201], answer.Statuses);
        Assert.Contains("MaxStepMemoryBytes", answer.Body, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Bulks_far_larger_than_the_budget_are_all_served_and_give_all_of_it_back()
    {
        const int Items = 400;
        var proxy = StartProxy(SmallestBudget);
        var source = $"{{'x':'<a>{new string('t', 5000)}</a>'}}";

        var answers = await Task.WhenAll(
            Enumerable.Range(0, 4).Select(_ => proxy.BulkAsync("/i/_bulk?pipeline=p", Lines(Items, source)))
        );

        Assert.All(answers, answer => Assert.Equal(Enumerable.Repeat(201, Items), answer.Statuses));
        Assert.Equal(4 * Items, Cluster.Writes.Sum(call => call.Items.Count));
        Assert.All(Cluster.Writes, call => Assert.InRange(call.Body.Length, 1, 1 << 20));
        Assert.All(proxy.Services.GetRequiredService<MemoryBudget>().Report(), share =>
            Assert.Equal(0, share.UsedBytes)
        );
    }

    [Fact]
    public async Task A_source_larger_than_the_budget_arrives_whole()
    {
        var text = new string('t', 2 << 20);
        var proxy = StartProxy(SmallestBudget);

        var answer = await proxy.SendAsync("PUT", "/i/_doc/1?pipeline=p", $"{{'x':'<a>{text}</a>'}}");

        Assert.Equal((201, $$$"""{"x":{"a":"{{{text}}}"}}"""), (answer.Status, Assert.Single(Cluster.Writes).Body));
        Assert.All(proxy.Services.GetRequiredService<MemoryBudget>().Report(), share =>
            Assert.Equal(0, share.UsedBytes)
        );
    }

    [Fact]
    public async Task A_write_that_finds_no_memory_in_time_gets_429_and_a_plain_one_does_not_wait()
    {
        var proxy = StartProxy(SmallestBudget, "--Requests:QueueTimeout=00:00:00.01");
        using var everything = proxy.Services.GetRequiredService<MemoryBudget>().Sources.NewLease();
        everything.Resize(1 << 20);

        var refused = await proxy.BulkAsync("/i/_bulk?pipeline=p", Lines(2, WithXml));

        Assert.Equal((429, "1", 0), (refused.Status, refused.Headers.RetryAfter.ToString(), Cluster.Writes.Count));
        Assert.Equal(201, (await proxy.SendAsync("PUT", "/i/_doc/1", "{}")).Status);
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("?pipeline=p", true)]
    [InlineData("?pipeline=p", false)]
    public async Task A_bulk_asks_its_client_to_wait_if_any_item_has_429(string query, bool isRejected)
    {
        Cluster.Script(Items(Created, isRejected ? Rejected : Conflict));

        var answer = await Proxy.BulkAsync($"/i/_bulk{query}", Lines(2, WithXml));

        Assert.Equal(isRejected ? "1" : "", answer.Headers.RetryAfter.ToString());
    }
}
