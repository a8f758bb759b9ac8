using System.Diagnostics;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Operations;

public sealed class SocketThreadTests(TestBed bed) : EngineTest(bed)
{
    // On a list of 500 items this would take hours. The xml step keeps it in the head.
    private const string Endless = """
        {"foreach":{"field":"l","processor":{"foreach":{"field":"l","processor":{"foreach":{"field":"l","processor":
          {"foreach":{"field":"l","processor":{"set":{"field":"n","value":1}}}}}}}}}},{"xml":{"field":"entry"}}
        """;

    [Theory]
    [InlineData(Endless)]
    [InlineData($"{Extract},{Endless}")]
    [InlineData($$$"""{"script":{"source":"ctx.seen = true"}},{{{Endless}}}""")]
    public async Task A_step_that_keeps_its_thread_busy_holds_up_no_other_request(string steps)
    {
        string[] arguments =
        [
            "serve",
            "--upstream",
            $"{Engine.Url}",
            "--urls",
            "http://127.0.0.1:0",
            "--Pipelines:MaxStepTime=00:10:00",
            $"--Pipelines:MaxStepMemoryBytes={long.MaxValue}",
        ];
        await using var proxy = await ProxyProcess.StartAsync(
            new ProcessStartInfo(ProxyProcess.Program, arguments)
            {
                Environment = { ["DOTNET_SYSTEM_NET_SOCKETS_THREAD_COUNT"] = "1" },
            }
        );
        await StoreAsync(steps, through: proxy.Api);
        var document = WithFile("text", $"\"l\":[{string.Join(',', new int[500])}]");

        // Only the step can use so much CPU. If it ran on the one socket thread, the call after that would get no
        // answer.
        using var process = Process.GetProcessById(proxy.Id);
        var busy = process.TotalProcessorTime + TimeSpan.FromSeconds(1);
        var write = WriteAsync(document, through: proxy.Api);
        await Eventually.HoldsAsync(() =>
        {
            process.Refresh();
            return Task.FromResult(process.TotalProcessorTime > busy);
        });

        (await proxy.Api.GetAsync("/_cluster/health")).Expect(200);
        Assert.False(write.IsCompleted);
    }
}
