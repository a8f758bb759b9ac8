using IngestProxy.Pipelines.Conditions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Tests.Conditions;

/// <summary>
/// Which conditions are decided without the cluster. That they are decided rightly is for the differential test too.
/// </summary>
public sealed class ConditionTests
{
    [Theory]
    [InlineData("ctx?.file?.kind == 'text' && ctx.none?.deeper == null", true)]
    [InlineData("""ctx['a b'] != "it's \"x\"" || !ctx.containsKey('n')""", false)]
    [InlineData("ctx.n == 2.0 && ctx.n > -1 && ctx.n <= 2 && !(ctx.n < 2)", true)]
    [InlineData("return ctx.tags instanceof List && ctx.tags.contains('b') && ctx.tags.size() == 2;", true)]
    [InlineData("['x', 'text'].contains(ctx.file.kind) && ctx._index.startsWith('bo')", true)]
    [InlineData("ctx.n == '2' || ctx.file.isEmpty()", false)]
    [InlineData("true || ctx.none.deeper", true)]
    [InlineData("ctx.none.deeper == null", null)]
    [InlineData("ctx.none?.a.b == null", null)]
    [InlineData("ctx.tags == ctx.tags", null)]
    [InlineData("ctx.n", null)]
    [InlineData("ctx.file.kind > 1", null)]
    [InlineData("ctx.file.empty", null)]
    [InlineData("ctx.containsKey('_routing')", null)]
    [InlineData("ctx.n === 2", null)]
    [InlineData("ctx.n == 02", null)]
    [InlineData("ctx.n -1 == 1", null)]
    [InlineData("ctx.file.kind =~ /t/", null)]
    [InlineData("ctx.n == 2 // two", null)]
    [InlineData("ctx.n == 2; false", null)]
    public void A_condition_is_decided_here_only_where_painless_is_sure_to_agree(string script, bool? expected) =>
        Assert.Equal(expected, new Condition(script).TryDecide(Document()));

    [Fact]
    public void A_condition_of_any_depth_is_safe_to_read() =>
        Assert.False(new Condition(new string('(', 100_000) + "true" + new string(')', 100_000)).IsNative);

    private static IngestDocument Document() =>
        new(
            Run.Json("""{"file":{"kind":"text"},"n":2,"tags":["a","b"],"a b":"it's \"x\""}"""),
            new MapValue { ["_index"] = "books" }
        );
}
