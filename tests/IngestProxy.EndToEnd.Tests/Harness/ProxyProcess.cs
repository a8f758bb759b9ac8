using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace IngestProxy.EndToEnd.Tests.Harness;

/// <summary>The real program, started as an operator would start it.</summary>
public sealed partial class ProxyProcess : IAsyncDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _log = new();
    private readonly TaskCompletionSource<Uri> _listening = new();

    private ProxyProcess(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;

        // No test may have the AWS SDK ask a machine's metadata service for credentials.
        start.Environment["AWS_EC2_METADATA_DISABLED"] = "true";
        _process = new Process { StartInfo = start };
        _process.OutputDataReceived += (_, line) => Record(line.Data);
        _process.ErrorDataReceived += (_, line) => Record(line.Data);
        _process.Start();
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    /// <summary>
    /// The one that was built with the tests, unless <c>INGEST_PROXY_PROGRAM</c> names another, such as a native build.
    /// </summary>
    public static string Program { get; } =
        Environment.GetEnvironmentVariable("INGEST_PROXY_PROGRAM")
        ?? Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "ingest-proxy.exe" : "ingest-proxy");

    public Api Api { get; private set; } = null!;

    public int Id => _process.Id;

    public string Log => string.Join('\n', _log);

    /// <summary>Runs <c>serve</c> on a free port of loopback.</summary>
    public static Task<ProxyProcess> StartAsync(IEnumerable<string> arguments) =>
        StartAsync(new ProcessStartInfo(Program, ["serve", "--urls", "http://127.0.0.1:0", .. arguments]));

    public static async Task<ProxyProcess> StartAsync(ProcessStartInfo start)
    {
        var proxy = new ProxyProcess(start);
        await Task.WhenAny(proxy._listening.Task, proxy._process.WaitForExitAsync(), Task.Delay(Api.Patience));
        if (!proxy._listening.Task.IsCompleted)
        {
            await proxy.DisposeAsync();
            Assert.Fail($"The proxy did not start:\n{proxy.Log}");
        }

        proxy.Api = new Api(await proxy._listening.Task);
        return proxy;
    }

    /// <summary>Runs a command to its end.</summary>
    public static async Task<(int Status, string Output)> RunAsync(ProcessStartInfo start)
    {
        await using var run = new ProxyProcess(start);
        return (await run.ExitAsync(), run.Log);
    }

    public static async Task SignalAsync(string signal, params IEnumerable<int> processes)
    {
        var (status, output) = await RunAsync(
            new ProcessStartInfo("sh", ["-c", $"kill -{signal} {string.Join(' ', processes)}"])
        );
        Assert.True(status == 0, output);
    }

    public async Task<int> ExitAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(Api.Patience);
        return _process.ExitCode;
    }

    public async ValueTask DisposeAsync()
    {
        _process.Kill(entireProcessTree: true);
        await _process.WaitForExitAsync();
        _process.Dispose();
    }

    private void Record(string? line)
    {
        if (line is null)
        {
            return;
        }

        _log.Enqueue(line);
        if (Listening().Match(line) is { Success: true } match)
        {
            _listening.TrySetResult(new Uri(match.Groups[1].Value));
        }
    }

    [GeneratedRegex("Listening on ([^, ]+)")]
    private static partial Regex Listening();
}
