using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Tests.Processors;

public sealed class RemovalScriptTests
{
    private const string Source = "{'data':1,'file':{'data':2,'name':3},'file.data':4,'list':[5]}";

    [Theory]
    [InlineData("ctx.remove('data')", "{'file':{'data':2,'name':3},'file.data':4,'list':[5]}")]
    [InlineData("\n  ctx . remove ( \"file\" ) ;\n", "{'data':1,'file.data':4,'list':[5]}")]
    [InlineData("ctx.remove('file.data');ctx.remove('list')", "{'data':1,'file':{'data':2,'name':3}}")]
    [InlineData("ctx.file.remove('data'); ctx['file'].remove('name')", "{'data':1,'file':{},'file.data':4,'list':[5]}")]
    [InlineData("ctx?.file?.remove('absent'); ctx.remove('absent')", Source)]
    public async Task A_script_that_only_removes_fields_needs_no_cluster(string script, string expected) =>
        Run.AssertSame(expected, await Run.StepsAsync(Step(script), Run.Json(Source)));

    [Theory]
    [InlineData("ctx.remove('data') ctx.remove('file')")]
    [InlineData("ctx.remove('data'); ctx.done = true")]
    [InlineData("ctx.copy = ctx.remove('data')")]
    [InlineData("ctx.remove('data').toString()")]
    [InlineData("ctx.remove('da' + 'ta')")]
    [InlineData("ctx.remove('_routing')")]
    [InlineData("ctx.remove('file'); ctx.file.remove('data')")]
    [InlineData("ctx.remove('data'); ctx.absent.remove('data')")]
    [InlineData("ctx.list.remove('0')")]
    [InlineData("")]
    public async Task Another_script_or_one_that_may_fail_is_delegated_with_the_document_unchanged(string script)
    {
        var source = Run.Json(Source);

        var refusal = await Assert.ThrowsAsync<NotSupportedException>(() => Run.StepsAsync(Step(script), source));

        Assert.StartsWith("Delegated:", refusal.Message, StringComparison.Ordinal);
        Run.AssertSame(Source, source);
    }

    private static string Step(string script) =>
        new MapValue { ["script"] = new MapValue { ["source"] = script } }.ToString();
}
