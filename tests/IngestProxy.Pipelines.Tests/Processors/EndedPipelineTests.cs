using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Steps;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Tests.Processors;

/// <summary>What still runs in the proxy after <c>terminate</c> and <c>reroute</c>.</summary>
public sealed class EndedPipelineTests
{
    private const string Terminate = "{'terminate':{}},";
    private const string Reroute = "{'reroute':{'destination':'other'}},";
    private const string Native = "{'set':{'field':'set','value':1}}";
    private const string Delegated = "{'uppercase':{'field':'s'}}";
    private const string After = "{'set':{'field':'after','value':1}}";
    private const string Call = "{'pipeline':{'name':'called'}}";

    private readonly ModelCluster _cluster = new(("called", Native), ("empty", ""));

    [Theory]
    [InlineData(Terminate + Native, "{'s':'a','set':1}")]
    [InlineData(Reroute + Native, "{'s':'a','set':1}")]
    [InlineData(Terminate + Delegated + "," + Native, "{'s':'A','set':1}")]
    [InlineData(Reroute + Terminate + Native, "{'s':'a','set':1}")]
    [InlineData(Terminate + "{'set':{'field':'x','value':1,'ignore_failure':true}}," + Native, "{'s':'a','set':1}")]
    [InlineData(Reroute + "{'uppercase':{'field':'s','on_failure':[" + After + "]}}," + Native, "{'s':'a','set':1}")]
    [InlineData(Reroute + Call + "," + Delegated, "{'s':'A'}")]
    [InlineData(Terminate + Call + "," + Delegated, "{'s':'A','after':1}")]
    [InlineData(Terminate + "{'pipeline':{'name':'empty'}}," + Delegated, "{'s':'A'}")]
    public Task A_steps_handler_goes_on_but_skips_steps_that_catch_failures(string handler, string expected) =>
        AssertAsync($"{{'processors':[{{'fail':{{'message':'no','on_failure':[{handler}]}}}},{After}]}}", expected);

    [Fact]
    public Task A_pipelines_handler_goes_on_after_a_reroute() =>
        AssertAsync(
            $"{{'processors':[{{'fail':{{'message':'no'}}}}],'on_failure':[{Reroute}{Delegated},{Native}]}}",
            "{'s':'A','set':1}"
        );

    [Theory]
    [InlineData(Terminate)]
    [InlineData(Reroute)]
    public Task Outside_a_handler_nothing_runs_after_the_end(string end) =>
        AssertAsync($"{{'processors':[{end}{Delegated},{Native}]}}", "{'s':'a'}");

    [Fact]
    public Task A_reroute_holds_when_the_delegated_step_around_it_fails_later() =>
        AssertAsync(
            "{'processors':[{'uppercase':{'field':'absent','on_failure':["
                + Reroute
                + "{'fail':{'message':'no'}}]}}],"
                + $"'on_failure':[{Native}]}}",
            "{'s':'a','set':1}"
        );

    private static IngestDocument Document() =>
        new(Run.Json("{'s':'a'}"), new MapValue { ["_index"] = "books", ["_id"] = "1" });

    private async Task AssertAsync(string definition, string expected)
    {
        var pipeline = new PipelineDefinition(Run.Json(definition));
        var inCluster = Document();
        var inProxy = Document();

        var isRerouted = await _cluster.WriteAsync(pipeline, inCluster);
        await new StepCompiler(new())
            .Compile(new StoredPipeline("p", pipeline))
            .RunWholeAsync(inProxy, Run.Context(cluster: _cluster));

        Run.AssertSame(expected, inCluster.Source);
        Run.AssertSame(expected, inProxy.Source);
        Assert.Equal(isRerouted ? Flow.Rerouted : Flow.Continue, inProxy.Flow);
        Assert.Equal(isRerouted ? "other" : "books", inProxy.Metadata["_index"]?.AsText());
    }
}
