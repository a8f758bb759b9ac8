using System.Text.RegularExpressions;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Operations;

/// <summary>Each wait for a client, a node or a turn has a limit.</summary>
public sealed class WaitTests(TestBed bed) : EngineTest(bed)
{
    [Theory]
    [InlineData("IdleTimeout")]
    [InlineData("UploadTimeout")]
    public async Task An_upload_that_stalls_gets_408_and_gives_its_spool_back(string setting)
    {
        await using var proxy = await TestBed.StartProxyAsync(Engine.Url, $"--Requests:{setting}=00:00:01");
        using var client = new RawClient(proxy.Api.Url);

        await client.SendAsync(
            RawClient.Request("POST", $"/{Name}/_bulk", new string(' ', 100_000), "Content-Length: 200000")
        );

        Assert.Equal("HTTP/1.1 408 Request Timeout", await client.ReadStatusLineAsync());
        await AssertSpoolEmptiesAsync(proxy);
    }

    [Fact]
    public async Task A_client_that_takes_nothing_of_a_large_answer_does_not_hold_its_request()
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url, "--Requests:IdleTimeout=00:00:01");
        var large = $$"""{"padding":"{{new string('a', 50 << 20)}}"}""";
        relay.Intercept = request => Task.FromResult(request.Has("/_doc/") ? (200, large) : default((int, string)?));
        using var client = new RawClient(proxy.Api.Url);

        await client.SendAsync(RawClient.Request("PUT", $"/{Name}/_doc/1", "{}"));

        await Eventually.HoldsAsync(() => relay.Seen.Any(request => request.Has("/_doc/")));
        await AssertSpoolEmptiesAsync(proxy);
    }

    [Fact]
    public async Task Calls_to_a_node_that_stops_answering_end_and_later_ones_are_refused_until_it_is_back()
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url, "--Upstream:DownTimeout=00:00:01");
        var isSilent = false;
        var back = new TaskCompletionSource();
        relay.Intercept = async request =>
        {
            isSilent |= request.Has("/_doc/held");
            if (isSilent)
            {
                await back.Task.WaitAsync(request.Aborted);
            }

            return null;
        };

        (await proxy.Api.PutAsync($"/{Name}/_doc/held", "{}")).ExpectError(
            502,
            "connection_closed_exception",
            "no whole answer"
        );

        await AssertSpoolEmptiesAsync(proxy);
        (await proxy.Api.PutAsync($"/{Name}/_doc/1", "{}")).ExpectError(503, "connect_exception", "no node answers");
        back.SetResult();
        await Eventually.HoldsAsync(async () => (await proxy.Api.PutAsync($"/{Name}/_doc/1", "{}")).Status == 201);
    }

    [Fact]
    public async Task A_long_call_to_a_live_node_outlasts_many_checks()
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url, "--Upstream:DownTimeout=00:00:05");
        var checks = 0;
        relay.Intercept = async request =>
        {
            if (request.IsCheck)
            {
                Interlocked.Increment(ref checks);
            }
            else if (request.Has("/_doc/"))
            {
                await Eventually.HoldsAsync(() => checks >= 5);
            }

            return null;
        };

        (await proxy.Api.PutAsync($"/{Name}/_doc/1", "{}")).Expect(201);
    }

    [Fact]
    public async Task A_write_that_gets_no_turn_to_delegate_a_step_gets_429()
    {
        const int Turns = 4;
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url, "--Requests:QueueTimeout=00:00:01");
        await StoreAsync($$$"""{"uppercase":{"field":"tag"}},{{{Extract}}}""");
        var release = new TaskCompletionSource();
        relay.Intercept = async request =>
        {
            if (request.Has("_simulate"))
            {
                await release.Task;
            }

            return null;
        };
        var source = WithFile("text", """ "tag":"a" """);
        var holders = Enumerable.Range(0, Turns).Select(id => WriteAsync(source, $"{id}", proxy.Api)).ToList();
        await Eventually.HoldsAsync(() => relay.Seen.Count(request => request.Has("_simulate")) == Turns);

        (await WriteAsync(source, "late", proxy.Api)).ExpectError(
            429,
            "es_rejected_execution_exception",
            "Requests:QueueTimeout"
        );

        release.SetResult();
        Assert.All(await Task.WhenAll(holders), answer => answer.Expect(201));
    }

    private static Task AssertSpoolEmptiesAsync(ProxyProcess proxy) =>
        Eventually.HoldsAsync(async () =>
            Regex.IsMatch(
                (await proxy.Api.GetAsync("/_proxy/metrics")).Body,
                @"(?m)^ingest_proxy_spool_used_bytes\S* 0\b"
            )
        );
}
