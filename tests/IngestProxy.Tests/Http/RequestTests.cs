using System.Text;
using IngestProxy.Http;
using IngestProxy.Pipelines;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Tests.Http;

public sealed class RequestTests
{
    [Fact]
    public void A_plus_is_a_space_in_the_query_only_and_other_parameters_keep_their_spelling()
    {
        var target = new RequestTarget("/a+b/c%252F?pipeline=x&q=%7e+1;pipelin%65=y+z&pretty");

        Assert.Equal(["a+b", "c%2F"], target.Segments);
        Assert.Equal(("y z", true), (target["pipeline"], target.IsOn("pretty")));
        Assert.Equal("/a+b/c%252F?q=%7e+1&pretty&pipeline=a%26b", target.With("pipeline", "a&b").Raw);
    }

    [Theory]
    [InlineData("took, items.*.error.type", """{"took":1,"items":[{"create":{"error":{"type":"t"}}}]}""")]
    [InlineData("**.st*s", """{"items":[{"index":{"status":201}},{"create":{"status":400}}]}""")]
    [InlineData("items,-items.index,-**.error", """{"items":[{"create":{"status":400}}]}""")]
    [InlineData(@"a\.b,took.x", """{"a.b":{}}""")]
    [InlineData("nothing", "{}")]
    public void Filter_path_keeps_what_it_names(string filter, string expected)
    {
        var answer =
            """{"took":1,"a.b":{},"items":[{"index":{"status":201}},{"create":{"status":400,"error":{"type":"t","reason":"r"}}}]}""";

        Assert.Equal(
            expected,
            FilterPath.Apply(JsonReader.ReadObject(Encoding.UTF8.GetBytes(answer)), filter).ToString()
        );
    }

    [Theory]
    [InlineData("a*b*c", "abbc", true)]
    [InlineData("a*a", "a", false)]
    [InlineData("*b*b*", "abc", false)]
    [InlineData("*", "", true)]
    [InlineData("a?", "ab", false)]
    public void Only_the_star_is_special_in_a_wildcard(string pattern, string text, bool matches) =>
        Assert.Equal(matches, Wildcard.Matches(pattern, text));
}
