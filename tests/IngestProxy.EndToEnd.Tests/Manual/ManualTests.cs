using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using IngestProxy.EndToEnd.Tests.Harness;
using Xunit.Sdk;

namespace IngestProxy.EndToEnd.Tests.Manual;

/// <summary>
/// Runs the request examples of README.md and of every page in docs/. To add one, write it like this:
/// <list type="bullet">
/// <item>An example is a <c>```sh</c> block that calls <c>curl</c> on <c>127.0.0.1:9200</c>. All of the block runs,
/// with bash, from the repository's root, so a command that starts a server goes in a block of its own.</item>
/// <item>
/// A page starts with no index and no pipeline, and its examples run in order. Any names will do: see
/// <see cref="NamePrefixer"/>.
/// </item>
/// <item>If the next block under the same heading is <c>```json</c>, it shows the answer to the example's last request.
/// It may leave out an object's members, but no item of an array. In a string, <c>…</c> stands for any text.</item>
/// <item>
/// An HTTP error, or a failed item of a bulk or a simulation, must be the last answer, and that block must show its
/// <c>error</c>.
/// </item>
/// </list>
/// </summary>
public sealed class ManualTests(TestBed bed) : EngineTest(bed)
{
    private const string Readme = "README.md";
    private const string Curl = $"curl -H 'Content-Type: application/json' {Example.Address}";

    public static TheoryData<string> Pages => [.. PagesWithExamples()];

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task The_examples_of_a_page_work_as_it_shows(string page) => await RunPageAsync(Checkout.Read(page));

    [Fact]
    public void The_readme_and_the_page_of_each_processor_have_examples() =>
        Assert.Superset(
            new HashSet<string> { Readme, "docs/attachment.md", "docs/xml.md" },
            PagesWithExamples().ToHashSet()
        );

    [Fact]
    public async Task The_first_example_of_the_readme_ends_in_a_search_hit()
    {
        var answer = await RunAsync(Example.FindAll(Checkout.Read(Readme))[0]);

        Assert.True(
            JsonNode.Parse(answer)?["hits"]?["hits"] is JsonArray { Count: > 0 },
            $"There is no hit in {answer}"
        );
    }

    [Theory]
    [InlineData($"{Curl}/absent/_search", null, "does not show")]
    [InlineData($"{Curl}/absent/_search; {Curl}/", "{}", "does not show")]
    [InlineData($"{Curl}/absent/_search", """{"error":{"type":"parse_exception"}}""", "The page shows")]
    [InlineData($"{Curl}/_search", """{"hits":{"hits":[{}]}}""", "The page shows")]
    [InlineData($"{Curl}/; false", null, "exit status 1")]
    [InlineData($"{Curl}/_aliases -d '{{}}'", null, "could change what was on the cluster")]
    public async Task A_wrong_example_is_caught(string script, string? shown, string complaint)
    {
        var page = $"```sh\n{script}\n```\n" + (shown is null ? "" : $"It answers:\n```json\n{shown}\n```\n");

        var fault = await Assert.ThrowsAnyAsync<XunitException>(() => RunPageAsync(page));

        Assert.Contains(complaint, fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_example_leaves_alone_an_index_and_a_pipeline_of_the_same_name()
    {
        await StoreAsync(Extract);
        (await WriteAsync(WithFile("before"))).Expect(201);

        await RunPageAsync(
            $$$"""
            ```sh
            {{{Curl}}}/_ingest/pipeline/{{{Name}}} -X PUT -d '{"processors": []}'
            printf '%s\n' '{"index": {"_index": "{{{Name}}}", "_id": "1"}}' '{}' | {{{Curl}}}/_bulk --data-binary @-
            {{{Curl}}}/{{{Name}}} -X DELETE
            {{{Curl}}}/_ingest/pipeline/{{{Name}}} -X DELETE
            ```
            """
        );

        await AssertStoredAsync("""{"attachment":{"content":"before"}}""");
        Answer.AssertJson(Pipeline(Extract), (await Proxy.GetAsync($"/_ingest/pipeline/{Name}"))[Name]);
    }

    private static IEnumerable<string> PagesWithExamples() =>
        Directory
            .EnumerateFiles(Path.Combine(Checkout.Root, "docs"), "*.md", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Checkout.Root, path).Replace('\\', '/'))
            .Append(Readme)
            .Where(page => Example.FindAll(Checkout.Read(page)).Count > 0);

    private async Task RunPageAsync(string page)
    {
        foreach (var example in Example.FindAll(page))
        {
            await RunAsync(example);
        }
    }

    /// <returns>The answer to the last request.</returns>
    private async Task<string> RunAsync(Example example)
    {
        var place = $"The example at line {example.Line}";
        var prefixer = new NamePrefixer(Proxy, $"{Name}-");
        var answers = new ConcurrentQueue<(int Status, string Json)>();
        await using var relay = await Relay.StartAsync(Proxy);
        relay.Intercept = async request =>
        {
            var answer = await prefixer.SendAsync(request);
            answers.Enqueue(answer);
            return answer;
        };

        // A second address would be a cluster of the developer's, which no prefix protects.
        Assert.DoesNotMatch(
            @"https?://[\w.-]+:\d+|(localhost|127\.0\.0\.1):\d+",
            example.Script.Replace(Example.Address, " ", StringComparison.Ordinal)
        );
        var script = example.Script.Replace(Example.Address, relay.Url.Authority, StringComparison.Ordinal);
        var (status, output) = await ProxyProcess.RunAsync(
            new ProcessStartInfo("bash", ["-euo", "pipefail", "-c", script])
            {
                WorkingDirectory = Checkout.Root,
                Environment = { ["no_proxy"] = "127.0.0.1" },
            }
        );
        Assert.True(status == 0, $"{place} ended with exit status {status}:\n{output}");
        Assert.False(answers.IsEmpty, $"{place} sent no request:\n{output}");

        foreach (var (code, json) in answers.SkipLast(ShowsError(example.Shown) ? 1 : 0))
        {
            Assert.False(code >= 400 || ShowsError(json), $"{place} met an error that it does not show: {code} {json}");
        }

        var last = answers.Last().Json;
        Assert.True(
            example.Shown is null || Example.Holds(JsonNode.Parse(last), JsonNode.Parse(example.Shown)),
            $"{place} got {last}\nThe page shows {example.Shown}"
        );
        return last;
    }

    // An error is an object. A field of a document may well be called "error" too, but holds a message.
    private static bool ShowsError(string? json) => json is not null && Regex.IsMatch(json, @"""error""\s*:\s*\{");
}
