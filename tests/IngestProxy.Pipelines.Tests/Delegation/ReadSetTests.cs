using IngestProxy.Pipelines.Delegation;

namespace IngestProxy.Pipelines.Tests.Delegation;

public sealed class ReadSetTests
{
    [Theory]
    [InlineData("""{"lowercase":{"field":"file.name"}}""", false)]
    [InlineData("""{"lowercase":{"field":"_source.file.data"}}""", true)]
    [InlineData("""{"json":{"field":"file"}}""", true)]
    [InlineData("""{"convert":{"field":"file.","type":"string"}}""", true)]
    [InlineData("""{"set":{"field":"a","value":"{{_source}}"}}""", true)]
    [InlineData("""{"remove":{"field":"file.data"}}""", false)]
    [InlineData("""{"set":{"field":"a","value":"{{ file.name }}!"}}""", false)]
    [InlineData("""{"set":{"field":"a","value":"{{{file.data}}}"}}""", true)]
    [InlineData("""{"set":{"field":"a","value":"{{#toJson}}file{{/toJson}}"}}""", true)]
    [InlineData("""{"rename":{"field":"{{which}}","target_field":"a"}}""", true)]
    [InlineData("""{"split":{"field":"a","on_failure":[{"trim":{"field":"file.data"}}]}}""", true)]
    [InlineData("""{"script":"ctx.a = ctx.file.name.trim() + ctx['b'] + ctx.get('c')"}""", false)]
    [InlineData("""{"script":{"source":"ctx.a = ctx.file?.data != null && ctx.containsKey('file')"}}""", false)]
    [InlineData("""{"script":{"source":"ctx.a = ctx.file.data.length()"}}""", true)]
    [InlineData("""{"script":{"source":"ctx.a = ctx.file.values()"}}""", true)]
    [InlineData("""{"script":{"source":"ctx.a = ctx.file.values /* all */ ()"}}""", true)]
    [InlineData("""{"script":{"source":"ctx.a = field/**/('file.data').get('')"}}""", true)]
    [InlineData("""{"script":{"source":"ctx.a = ctx.b / 2"}}""", false)]
    [InlineData("""{"script":{"source":"ctx.a = ctx[params.name]"}}""", true)]
    [InlineData("""{"script":{"source":"ctx.a = $('file.data', '')"}}""", true)]
    [InlineData("""{"script":{"id":"stored"}}""", true)]
    [InlineData("""{"drop":{"if":"ctx.toString().isEmpty()"}}""", true)]
    [InlineData("""{"inference":{"model_id":"m"}}""", true)]
    public void A_file_stays_behind_only_if_no_step_can_read_it(string step, bool mayRead) =>
        Assert.Equal(mayRead, new ReadSet(Run.Pipeline(step).Steps).MayRead("file.data."));
}
