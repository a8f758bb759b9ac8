using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Tests.Storage;

/// <summary>Format 2, which is for a head that <c>terminate</c> or <c>reroute</c> may end early.</summary>
public sealed class GatedFormTests
{
    private const string Local = "{'attachment':{'field':'data','ignore_missing':true}},";
    private const string Note = "{'append':{'field':'seen','value':'x{{_ingest.on_failure_message}}'}},";
    private const string Terminate = "{'terminate':{'if':'ctx.end == true'}},";
    private const string Reroute = "{'reroute':{'if':'ctx.end == true','destination':'other'}},";
    private const string Tail = "{'set':{'field':'tail','value':1}}";

    private readonly ModelCluster _cluster = new(
        ("routes", Reroute + Tail),
        ("ends", Terminate + Tail),
        ("plain", Tail)
    );

    [Theory]
    [InlineData(Terminate + Note + Local)]
    [InlineData(Note + Reroute + Note + Local)]
    [InlineData("{'terminate':{'if':'ctx.end == false'}}," + Note + Reroute + Note + Local)]
    [InlineData("{'pipeline':{'name':'routes'}}," + Note + Local)]
    [InlineData(Terminate + "{'pipeline':{'name':'plain'}}," + Local)]
    [InlineData("{'remove':{'field':'a','on_failure':[" + Terminate + Tail + "]}}," + Note + Local)]
    [InlineData(Terminate + "{'set':{'if':'ctx.a.b == 1','field':'c','value':1,'ignore_failure':true}}," + Local)]
    public async Task A_write_past_the_proxy_ends_where_the_original_would(string head)
    {
        var original = Run.Pipeline(head + Tail);
        var forms = await StoredFormPlanner.PlanAsync(original, _cluster, fallback: true);

        Assert.Equal(2, forms.Count);
        foreach (var source in (string[])["{'end':true}", "{'a':{'b':1}}"])
        {
            var expected = await WriteAsync(original, source);
            foreach (var form in forms)
            {
                Assert.Equal(expected, await WriteAsync(form, source));
            }
        }
    }

    [Fact]
    public async Task A_file_behind_a_gate_is_refused_unless_the_pipeline_has_ended()
    {
        var form = await PlanAsync(Terminate + Local + Tail, fallback: false);

        var refusal = await Assert.ThrowsAsync<IngestException>(() => WriteAsync(form, "{'data':'YQ=='}"));

        Assert.Contains("must be sent through ingest-proxy", refusal.Message, StringComparison.Ordinal);
        Assert.Equal("""books {"end":true,"data":"YQ=="}""", await WriteAsync(form, "{'end':true,'data':'YQ=='}"));
    }

    [Theory]
    [InlineData(Terminate + Local, 2)]
    [InlineData("{'pipeline':{'name':'routes'}}," + Local, 2)]
    [InlineData("{'pipeline':{'name':'{{kind}}'}}," + Local, 2)]
    [InlineData("{'pipeline':{'name':'absent'}}," + Local, 2)]
    [InlineData("{'pipeline':{'name':'ends'}}," + Local, 1)]
    [InlineData("{'pipeline':{'name':'plain'}}," + Local, 1)]
    [InlineData(Local + Terminate + Reroute, 1)]
    [InlineData(Note + "{'attachment':{'field':'data','on_failure':[" + Reroute + Tail + "]}},", 1)]
    public async Task Only_a_head_that_may_end_before_its_last_step_leaves_format_1(string steps, int format) =>
        Assert.Equal(format, FormatOf(await PlanAsync(steps + Tail, fallback: false)));

    [Fact]
    public async Task On_OpenSearch_which_cannot_reroute_an_unknown_pipeline_needs_no_gate()
    {
        var original = Run.Pipeline("{'pipeline':{'name':'{{kind}}'}}," + Local + Tail);

        var forms = await StoredFormPlanner.PlanAsync(original, new Run.Cluster { IsOpenSearch = true }, false);

        Assert.Equal(1, FormatOf(forms[0]));
    }

    private static long? FormatOf(PipelineDefinition form) =>
        (Run.Json(form.Steps[0]["description"]!.AsText()!)["format"] as NumberValue)?.Int64;

    private async Task<PipelineDefinition> PlanAsync(string steps, bool fallback) =>
        (await StoredFormPlanner.PlanAsync(Run.Pipeline(steps), _cluster, fallback))[0];

    private async Task<string> WriteAsync(PipelineDefinition pipeline, string source)
    {
        var document = new IngestDocument(Run.Json(source), new MapValue { ["_index"] = "books" });
        await _cluster.WriteAsync(pipeline, document);
        return $"{document.Metadata["_index"]!.AsText()} {document.Source}";
    }
}
