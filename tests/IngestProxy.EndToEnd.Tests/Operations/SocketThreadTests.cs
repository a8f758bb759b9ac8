using System.Diagnostics;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Operations;

public sealed class SocketThreadTests(TestBed bed) : EngineTest(bed)
{
    // On 500 elements this would take hours.
    private const string Endless = """{"xml":{"field":"entry","xpath":{"count(//a[count(//a[count(//a[count(//a)>0])>0])>0])":"n"}}}""";

    [Theory]
    [InlineData(Endless)]
    [InlineData($"{Extract},{Endless}")]
    [InlineData($$$"""{"script":{"source":"ctx.seen = true"}},{{{Endless}}}""")]
    public async Task A_step_that_keeps_its_thread_busy_holds_up_no_other_request(string steps)
    {
        string[] arguments =
            ["serve", "--upstream", $"{Engine.Url}", "--urls", "http://127.0.0.1:0", "--Pipelines:ExpressionTimeout=00:10:00"];
        await using var proxy = await ProxyProcess.StartAsync(
            new ProcessStartInfo(ProxyProcess.Program, arguments) { Environment = { ["DOTNET_SYSTEM_NET_SOCKETS_THREAD_COUNT"] = "1" } });
        await StoreAsync(steps, through: proxy.Api);
        var document = WithFile("text", $"\"entry\":\"<r>{string.Concat(Enumerable.Repeat("<a/>", 500))}</r>\"");

        // Only the step can use so much CPU. If it ran on the one socket thread, the call after that would get no answer.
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
