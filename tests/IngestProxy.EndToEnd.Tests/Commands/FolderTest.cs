using System.Diagnostics;
using System.Text.Json.Nodes;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Commands;

/// <summary>Gives each test a folder, and runs the real commands on it.</summary>
public abstract class FolderTest(TestBed bed) : EngineTest(bed), IAsyncLifetime
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory().FullName;

    /// <summary>Where the commands are pointed, if not at the shared proxy.</summary>
    protected Uri? Url { get; set; }

    async ValueTask IAsyncDisposable.DisposeAsync()
    {
        GC.SuppressFinalize(this);

        // .NET cannot delete a name that is not UTF-8.
        await ProxyProcess.RunAsync(new ProcessStartInfo("rm", ["-rf", Folder]));
        await DisposeAsync();
    }

    protected static string Counts(
        int indexed = 0,
        int unchanged = 0,
        int deleted = 0,
        int skipped = 0,
        int truncated = 0,
        int failed = 0
    ) =>
        $"{indexed} indexed, {unchanged} unchanged, {deleted} deleted, {skipped} skipped, "
        + $"{truncated} truncated, {failed} failed";

    protected static void AssertRun(int status, string text, (int Status, string Output) run) =>
        Assert.True(
            run.Status == status && run.Output.Contains(text, StringComparison.Ordinal),
            $"Expected {status} and \"{text}\", got {run}"
        );

    protected string At(string path) => Path.Join(Folder, path);

    protected void Write(string path, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(At(path))!);
        File.WriteAllText(At(path), text);
    }

    protected ProcessStartInfo Command(string command, params string[] arguments) =>
        new(ProxyProcess.Program, [command, "--url", $"{Url ?? Proxy.Url}", "--index", Name, .. arguments])
        {
            WorkingDirectory = Folder,
        };

    protected Task<(int Status, string Output)> IndexAsync(params string[] options) =>
        RunAsync("index", [Folder, .. options]);

    protected Task<(int Status, string Output)> RunAsync(string command, params string[] arguments) =>
        ProxyProcess.RunAsync(Command(command, arguments));

    /// <summary>The paths that <c>search</c> prints, relative to the folder.</summary>
    protected async Task<string[]> FindAsync(string words)
    {
        var run = await RunAsync("search", "--json", "--", words);
        AssertRun(0, "", run);
        var lines = run.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return [.. lines.Select(line => Path.GetRelativePath(Folder, (string)JsonNode.Parse(line)!["path"]!))];
    }

    /// <summary>The paths that the engine holds, relative to the folder and in order.</summary>
    protected async Task<string[]> StoredAsync() =>
        [
            .. ((await Engine.GetAsync($"/{Name}/_search?size=100"))["hits.hits"]?.AsArray() ?? [])
                .Select(hit => Path.GetRelativePath(Folder, (string)hit!["_source"]!["file"]!["path"]!))
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>Puts a relay between the commands and the proxy.</summary>
    protected async Task<Relay> RelayAsync()
    {
        var relay = await Relay.StartAsync(Proxy);
        Url = relay.Url;
        return relay;
    }
}
