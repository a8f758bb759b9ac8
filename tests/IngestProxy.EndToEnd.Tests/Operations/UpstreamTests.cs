using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Operations;

public sealed class UpstreamTests(TestBed bed) : EngineTest(bed)
{
    [Theory]
    [InlineData("/_search", "Cookie")]
    [InlineData("/NAME/_doc", "X-Padding")]
    [InlineData("/_search?q=PADDING", null)]
    public async Task A_request_that_the_node_cannot_parse_leaves_no_connection_for_the_next_to_hang_on(
        string target,
        string? header
    )
    {
        await using var proxy = await TestBed.StartProxyAsync(Engine.Url);
        var padding = new string('a', 20_000);
        var oversized = header is null ? proxy.Api : proxy.Api.With(header, $"name={padding}");
        target = target
            .Replace("NAME", Name, StringComparison.Ordinal)
            .Replace("PADDING", padding, StringComparison.Ordinal);

        for (var round = 0; round < 3; round++)
        {
            Assert.InRange((await oversized.PostAsync(target, "{}")).Status, 400, 431);
            var others = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => proxy.Api.GetAsync("/")));
            Assert.All(others, answer => answer.Expect(200));
        }
    }

    [Fact]
    public async Task A_search_is_cancelled_when_its_client_leaves()
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url);
        relay.Intercept = async request =>
        {
            if (!request.IsCheck)
            {
                await Task.Delay(Timeout.Infinite, request.Aborted);
            }

            return null;
        };

        using (var client = new RawClient(proxy.Api.Url))
        {
            await client.SendAsync(RawClient.Request("POST", "/_search", "{}"));
            await Eventually.HoldsAsync(() => relay.Seen.Count == 1);
        }

        await Eventually.HoldsAsync(() => relay.Seen[0].Aborted.IsCancellationRequested);
    }

    [Fact]
    public async Task An_error_that_the_proxy_makes_has_the_clusters_cors_headers()
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url);
        relay.ExtraHeaders["Access-Control-Allow-Origin"] = "https://app.example";
        relay.ExtraHeaders["Access-Control-Allow-Credentials"] = "true";
        await StoreAsync(Extract);

        var answer = await WriteAsync(
            """{"data":"not * base64"}""",
            through: proxy.Api.With("Origin", "https://app.example")
        );

        Assert.Subset(answer.Expect(400).Headers.ToHashSet(), relay.ExtraHeaders.ToHashSet());
    }

    [Theory]
    [InlineData("/_search")]
    [InlineData("/NAME/_doc")]
    public async Task An_Elastic_client_that_OpenSearch_refuses_is_told_of_the_setting_for_it(string target)
    {
        Assert.SkipUnless(TestBed.IsOpenSearch, "Elasticsearch takes its own clients.");
        await using var proxy = await ProxyProcess.StartAsync(["--upstream", Engine.Url.ToString()]);
        var body = Api.Content("{}"u8.ToArray(), "application/vnd.elasticsearch+json; compatible-with=9");

        var answer = await proxy.Api.SendAsync(
            HttpMethod.Post,
            target.Replace("NAME", Name, StringComparison.Ordinal),
            body
        );

        answer.ExpectError(406, "media_type_header_exception", "Upstream:AdaptElasticClients=true");
    }

    [Theory]
    [InlineData("127.0.0.1")]
    [InlineData("localhost")]
    public async Task A_proxy_that_is_its_own_upstream_does_not_start(string host)
    {
        var port = FreePort();

        var (status, output) = await ProxyProcess.RunAsync(
            new ProcessStartInfo(
                ProxyProcess.Program,
                ["serve", "--urls", $"http://127.0.0.1:{port}", "--upstream", $"http://{host}:{port}"]
            )
        );

        Assert.Equal(2, status);
        Assert.Contains("which is this proxy itself", output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_request_that_comes_back_through_another_proxy_is_refused()
    {
        var port = FreePort();
        await using var first = await TestBed.StartProxyAsync(new Uri($"http://127.0.0.1:{port}"));
        await Eventually.HoldsAsync(() => first.Log.Contains("cannot be used", StringComparison.Ordinal));
        await using var relay = await Relay.StartAsync(first.Api, port);

        (await first.Api.GetAsync("/_cluster/health")).ExpectError(508, "illegal_state_exception", "leads to itself");
        (await first.Api.GetAsync("/_proxy/health/ready")).Expect(503);
    }

    [Theory]
    [InlineData("missing", "check the URL and its path")]
    [InlineData("index", "check the URL and its path")]
    [InlineData("dead", "refused")]
    public async Task An_upstream_that_is_no_cluster_gets_one_line_at_the_start_and_is_not_ready(
        string kind,
        string problem
    )
    {
        if (kind == "index")
        {
            await CreateIndexAsync(null, null);
        }

        var upstream = kind == "dead" ? new Uri($"http://127.0.0.1:{FreePort()}") : new Uri(Engine.Url, Name);
        await using var proxy = await TestBed.StartProxyAsync(upstream);

        await Eventually.HoldsAsync(() => proxy.Log.Contains(problem, StringComparison.Ordinal));

        Assert.Contains(
            problem,
            (await proxy.Api.GetAsync("/_proxy/health/ready")).Expect(503).Text("reason"),
            StringComparison.Ordinal
        );
        Assert.Single(proxy.Log.Split('\n'), line => line.Contains(problem, StringComparison.Ordinal));
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
