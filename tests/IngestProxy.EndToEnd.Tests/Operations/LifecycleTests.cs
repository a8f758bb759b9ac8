using System.Diagnostics;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Operations;

public sealed class LifecycleTests(TestBed bed) : EngineTest(bed)
{
    [Fact]
    public async Task After_sigterm_a_write_under_way_is_finished_and_the_exit_is_clean()
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url);
        await StoreAsync(Extract);
        var held = new TaskCompletionSource();
        var release = new TaskCompletionSource();
        relay.Intercept = async _ =>
        {
            held.TrySetResult();
            await release.Task;
            return null;
        };

        // It is held at its look-up, so its file is parsed only after the signal.
        var write = WriteAsync(WithFile(Samples.Pdf("Sent just in time")), through: proxy.Api);
        await held.Task.WaitAsync(Api.Patience);
        await TerminateAsync(proxy);
        release.SetResult();

        (await write).Expect(201);
        Assert.Equal(0, await proxy.ExitAsync());
        await AssertStoredAsync("""{"attachment":{"content":"Sent just in time"}}""");
    }

    [Fact]
    public async Task During_the_delay_the_proxy_is_not_ready_but_still_serves_and_sends_clients_away()
    {
        await using var proxy = await TestBed.StartProxyAsync(Engine.Url, "--Shutdown:Delay=01:00:00");
        await StoreAsync(Extract);
        Assert.Equal(0, await HealthAsync(proxy));

        await TerminateAsync(proxy);

        Assert.Equal((1, 0), (await HealthAsync(proxy), await HealthAsync(proxy, "--live")));
        Assert.Equal(
            "close",
            (await WriteAsync(WithFile("late"), through: proxy.Api)).Expect(201).Headers["Connection"]
        );
    }

    [Fact]
    public async Task A_request_that_outlasts_the_timeout_is_cut_off_and_the_log_names_the_setting()
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url, "--Shutdown:Timeout=00:00:00.1");
        var release = new TaskCompletionSource<(int, string)?>();
        relay.Intercept = _ => release.Task;
        var search = proxy.Api.PostAsync("/_search", "{}");
        await Eventually.HoldsAsync(() => relay.Seen.Count > 0);

        await TerminateAsync(proxy);
        await proxy.ExitAsync();
        release.SetResult((200, "{}"));

        await Assert.ThrowsAsync<HttpRequestException>(() => search);
        Assert.Contains("Raise Shutdown:Timeout", proxy.Log, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(8, 1280, 2)]
    [InlineData(8, 1279, 1)]
    [InlineData(3, 8192, 3)]
    [InlineData(4, 300, 1)]
    public async Task The_workers_follow_the_limits_on_cores_and_memory(int cores, long mebibytes, int workers)
    {
        // The runtime takes these in place of what it would read from the container's control group.
        await using var proxy = await ProxyProcess.StartAsync(
            new ProcessStartInfo(
                ProxyProcess.Program,
                ["serve", "--upstream", $"{Engine.Url}", "--urls", "http://127.0.0.1:0"]
            )
            {
                Environment =
                {
                    ["DOTNET_PROCESSOR_COUNT"] = $"{cores}",
                    ["DOTNET_GCTotalPhysicalMemory"] = $"{mebibytes << 20:X}",
                },
            }
        );

        Assert.Contains($"with {workers} workers", proxy.Log, StringComparison.Ordinal);
    }

    private static async Task<int> HealthAsync(ProxyProcess proxy, params string[] options) =>
        (
            await ProxyProcess.RunAsync(
                new ProcessStartInfo(ProxyProcess.Program, ["health", .. options])
                {
                    Environment = { ["INGESTPROXY_Urls"] = $"http://*:{proxy.Api.Url.Port}" },
                }
            )
        ).Status;

    private static async Task TerminateAsync(ProxyProcess proxy)
    {
        await ProxyProcess.SignalAsync("TERM", proxy.Id);
        await Eventually.HoldsAsync(() => proxy.Log.Contains("Shutting down", StringComparison.Ordinal));
    }
}
