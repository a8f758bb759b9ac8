using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using IngestProxy.EndToEnd.Tests.Deployment.Rig;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Clients;

/// <summary>
/// The clients in other languages. Each is driven by a program in this folder, which prints what the client saw.
/// </summary>
public sealed class ScriptedClientTests(TestBed bed) : ClientTest(bed)
{
    [Theory]
    [InlineData("python", "elasticsearch_client.py")]
    [InlineData("node", "elasticsearch-client.js")]
    public async Task An_elastic_client_indexes_files_finds_them_and_sniffs_only_the_proxy(
        string interpreter,
        string program
    )
    {
        await SkipIfTooOldForElasticClientsAsync();

        await AssertWorksAsync(interpreter, program, Proxy.Url);
    }

    [Fact]
    public async Task The_opensearch_client_indexes_files_finds_them_and_sniffs_only_the_proxy()
    {
        Assert.SkipUnless(TestBed.IsOpenSearch, "This client is not made for Elasticsearch.");

        // The shared proxy adapts to Elastic's clients, which this one must not need.
        await using var proxy = await ProxyProcess.StartAsync([
            "--upstream",
            Engine.Url.ToString(),
            "--Pipelines:ClusterFallback=false",
        ]);

        await AssertWorksAsync("node", "opensearch-client.js", proxy.Api.Url);
    }

    private async Task AssertWorksAsync(string interpreter, string program, Uri proxy)
    {
        Assert.SkipWhen(
            Interpreters is null,
            "The clients are missing. ./dev test installs them where it finds conda."
        );
        const string Stored = $$$"""{"id":"tides","attachment":{"content":"{{{Tides}}}"}}""";
        var uploads = JsonSerializer.Serialize(Uploads, JsonSerializerOptions.Web);
        var start = new ProcessStartInfo(
            Path.Combine(Interpreters, interpreter),
            [program, proxy.ToString(), Name, uploads]
        )
        {
            WorkingDirectory = Path.Combine(Checkout.Root, "tests/IngestProxy.EndToEnd.Tests/Clients"),
        };

        var report = JsonNode.Parse(await Tools.OutputAsync(start))!;

        var failure = Assert.Single(report.Each("failed"));
        Assert.Equal((2, "locked", 400), ((int)report["indexed"]!, failure.Text("id"), (int)failure["status"]!));
        Assert.Contains(LockedReason, failure.Text("reason"), StringComparison.Ordinal);
        Answer.AssertJson($"[{Stored}]", report["found"]);
        Assert.Equal([proxy.ToString()], report.Each("sniffed").Select(url => url.ToString()).Distinct());
        await AssertStoredAsync(Stored, "sniffed");
    }
}
