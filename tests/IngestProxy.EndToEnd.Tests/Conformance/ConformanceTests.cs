using System.Text.Json.Nodes;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Conformance;

/// <summary>The answers in Samples were recorded from an OpenSearch node that ran <c>attachment</c> itself, on Tika.</summary>
public sealed class ConformanceTests(TestBed bed) : EngineTest(bed)
{
    public static TheoryData<string> Cases => [.. Conversation.All.Keys];

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task A_client_gets_the_answers_of_a_cluster_that_has_the_processor(string name)
    {
        Assert.SkipUnless(TestBed.IsOpenSearch, "The answers are OpenSearch's, whose errors and fields are its own.");
        var (requests, answers) = Conversation.All[name];
        Assert.NotEmpty(requests);
        Assert.Equal(requests.Count, answers.Count);

        foreach (var (request, expected) in requests.Zip(answers))
        {
            var actual = RecordedAnswer.Of(await request.SendAsync(Proxy, Name), request, Name);

            Assert.True(
                JsonNode.DeepEquals(expected, actual),
                $"{request.Method} {request.Target}\nExpected {expected!.ToJsonString()}\nbut got  {actual.ToJsonString()}");
        }
    }
}
