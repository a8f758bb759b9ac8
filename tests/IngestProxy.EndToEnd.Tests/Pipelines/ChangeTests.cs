using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Pipelines;

/// <summary>
/// The first write has the proxy remember a plan, and a change on the engine then makes that plan stale.
/// </summary>
public sealed class ChangeTests(TestBed bed) : EngineTest(bed)
{
    private const string WithTail = Extract + """,{"set":{"field":"by","value":"old"}}""";

    [Theory]
    [InlineData("""{"set":{"field":"by","value":"new"}}""", """{"data":"RWJi","by":"new"}""")]
    [InlineData("""{"rename":{"field":"data","target_field":"raw"}}""", """{"raw":"RWJi"}""")]
    [InlineData("""{"drop":{"if":"ctx.data == null"}}""", """{"data":"RWJi"}""")]
    public async Task A_pipeline_that_is_replaced_on_the_cluster_holds_for_the_next_write(string step, string expected)
    {
        await StoreAsync(WithTail);
        await CreateIndexAsync(defaultPipeline: null, finalPipeline: null);
        (await WriteAsync(WithFile("Flood"), id: "0")).Expect(201);

        await StoreAsync(step, through: Engine);
        (await WriteAsync(WithFile("Ebb"))).Expect(201);

        await AssertStoredAsync(expected);
    }

    [Fact]
    public async Task A_default_pipeline_that_is_taken_away_on_the_cluster_does_not_run_on_the_next_write()
    {
        await StoreAsync(WithTail);
        await CreateIndexAsync(defaultPipeline: Name, finalPipeline: null);
        (await Proxy.PutAsync($"/{Name}/_doc/0", WithFile("Flood"))).Expect(201);

        (await Engine.PutAsync($"/{Name}/_settings", """{"default_pipeline":"_none"}""")).Expect(200);
        (await Proxy.PutAsync($"/{Name}/_doc/1", WithFile("Ebb"))).Expect(201);

        await AssertStoredAsync("""{"data":"RWJi"}""");
    }
}
