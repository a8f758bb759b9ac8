using System.Net;
using System.Security.Cryptography;
using IngestProxy.EndToEnd.Tests.Harness;
using Microsoft.AspNetCore.Hosting;

namespace IngestProxy.EndToEnd.Tests.Commands;

public sealed class ConnectionTests(TestBed bed) : FolderTest(bed)
{
    [Fact]
    public async Task A_bulk_or_an_item_that_gets_429_is_sent_again()
    {
        Write("a.txt", "Ebb");
        await using var relay = await RelayAsync();
        var answers = new Queue<(int, string)?>([(429, """{"error":"busy"}"""), ItemFails(429), null]);
        relay.Intercept = request => Task.FromResult(request.Has("_bulk") ? answers.Dequeue() : null);

        AssertRun(0, Counts(indexed: 1), await IndexAsync());

        Assert.Empty(answers);
        Assert.Equal(["a.txt"], await FindAsync("ebb"));
    }

    [Theory]
    [InlineData("extraction_limit_exception", "It took too long.")]
    [InlineData(
        "parser_crashed_exception",
        "The parser was killed while it read the file, perhaps because memory ran out."
    )]
    public async Task A_file_that_failed_for_a_passing_reason_goes_again_next_time(string cause, string reason)
    {
        Write("a.txt", "Ebb");
        await using var relay = await RelayAsync();
        relay.Intercept = request =>
            Task.FromResult(request.Has($"_bulk?pipeline={Name}") ? ItemFails(400, cause, reason) : null);
        AssertRun(1, $"failed: a.txt: {reason}", await IndexAsync());

        Url = null;
        AssertRun(0, Counts(indexed: 1), await IndexAsync());
    }

    [Fact]
    public async Task A_file_too_large_for_the_proxy_fails_alone_and_no_adapting_of_clients_is_needed()
    {
        await using var proxy = await TestBed.StartProxyAsync(
            Engine.Url,
            "--Requests:MaxBodyBytes=100000",
            "--Upstream:AdaptElasticClients=false"
        );
        Url = proxy.Api.Url;
        Write("a.txt", "Ebb");
        Write("large.txt", new string('x', 3_000_000));
        Write("z.txt", "Flood");

        var run = await IndexAsync();

        AssertRun(1, Counts(indexed: 2, failed: 1), run);
        Assert.Matches("failed: large.txt: .*Requests:MaxBodyBytes", run.Output);
        Assert.Equal(["z.txt"], await FindAsync("flood"));
    }

    [Fact]
    public async Task Both_commands_take_the_credentials_and_the_trust_of_the_settings()
    {
        Write("a.txt", "Ebb");
        using var certificate = Certificates.Server(null);
        await using var relay = await Relay.StartAsync(Proxy, host =>
            host.ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0, port => port.UseHttps(certificate)))
        );
        relay.Refuse(request => request.Authorization == "ApiKey c2VjcmV0" ? null : 401);
        Url = relay.Url;
        var trust = $"--Upstream:Fingerprint={certificate.GetCertHashString(HashAlgorithmName.SHA256)}";

        AssertRun(1, "Upstream:CaFile", await IndexAsync());
        AssertRun(1, "Upstream:ApiKey", await IndexAsync(trust));
        AssertRun(0, Counts(indexed: 1), await IndexAsync(trust, "--Upstream:ApiKey", "c2VjcmV0"));
        var search = Command("search", "ebb", trust);
        search.Environment["INGESTPROXY_Upstream__ApiKey"] = "c2VjcmV0";
        AssertRun(0, At("a.txt"), await ProxyProcess.RunAsync(search));
    }

    [Theory]
    [InlineData("_bulk", "<html>Welcome</html>")]
    [InlineData("_bulk", """{"items":[{"index":"done"}]}""")]
    [InlineData("_search", """{"welcome":true}""")]
    public async Task An_answer_that_is_no_clusters_is_named_as_such(string route, string answer)
    {
        Write("a.txt", "Ebb");
        await using var relay = await RelayAsync();
        relay.Intercept = request => Task.FromResult<(int, string)?>(request.Has(route) ? (200, answer) : null);

        AssertRun(1, "did not answer as a cluster does. Check --url.", await IndexAsync());
    }

    [Theory]
    [InlineData("index")]
    [InlineData("search")]
    [InlineData("compare")]
    public async Task The_help_has_an_example(string command) =>
        AssertRun(0, $"Example:\n  $ ingest-proxy {command} ", await RunAsync(command, "--help"));

    private static (int, string)? ItemFails(int status, string cause = "busy", string reason = "busy") =>
        (
            200,
            $$$"""
            {"took":1,"errors":true,"items":[{"index":{"_index":"a","_id":"1","status":{{{status}}},
              "error":{"type":"parse_exception","reason":"failed","caused_by":{"type":"{{{cause}}}","reason":"{{{reason}}}"} } }}]}
            """
        );
}
