using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Conformance;

/// <summary>The answers in Samples are those of an OpenSearch node that ran <c>attachment</c> itself.</summary>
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

            // Where the test fails, the last line of its output names the request.
            TestContext.Current.TestOutputHelper?.WriteLine($"{request.Method} {request.Target}");
            Answer.AssertJson(expected!.ToJsonString(), actual);
        }
    }
}
