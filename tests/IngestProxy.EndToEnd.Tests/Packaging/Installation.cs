using System.Diagnostics;
using System.Runtime.InteropServices;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Packaging;

/// <summary>
/// One of the packages, installed as docs/install.md says, in a temp folder with a space in its name.
/// </summary>
internal sealed class Installation : IDisposable
{
    private readonly DirectoryInfo _home = Directory.CreateTempSubdirectory("ingest proxy ");
    private readonly Dictionary<string, string?> _environment = [];

    public static string Packages =>
        Environment.GetEnvironmentVariable("INGEST_PROXY_PACKAGES")
        ?? throw new InvalidOperationException(
            "Run ./dev check-packages, or set INGEST_PROXY_PACKAGES to the folder that ./dev pack filled."
        );

    public static string Archive =>
        Directory.GetFiles(Packages, $"*-{RuntimeInformation.RuntimeIdentifier}.tar.gz").Single();

    /// <summary>The folder that holds the program's files.</summary>
    public string Folder =>
        Path.GetDirectoryName(_home.GetFiles("*pdfium*", SearchOption.AllDirectories).Single().FullName)!;

    /// <summary>
    /// Whether it is machine code only, as the archive is where the machine that packed it had a linker.
    /// </summary>
    public bool IsNative => !File.Exists(Path.Combine(Folder, "ingest-proxy.dll"));

    private string Program { get; set; } = "";

    public async Task InstallToolAsync()
    {
        // A cache of its own, so that no earlier package of the same version can stand in.
        var cache = Directory.CreateTempSubdirectory();
        var tools = Path.Combine(_home.FullName, "tools");
        try
        {
            await RunAsync(
                new ProcessStartInfo(
                    "dotnet",
                    ["tool", "install", "ingest-proxy", "--tool-path", tools, "--source", Packages]
                )
                {
                    WorkingDirectory = _home.FullName,
                    Environment = { ["NUGET_PACKAGES"] = cache.FullName },
                }
            );
        }
        finally
        {
            cache.Delete(recursive: true);
        }

        Program = Path.Combine(tools, "ingest-proxy");
        _environment["DOTNET_ROOT"] = Path.GetFullPath("../../..", RuntimeEnvironment.GetRuntimeDirectory());
    }

    public async Task UnpackArchiveAsync()
    {
        await RunAsync(new ProcessStartInfo("tar", ["-xzf", Archive, "-C", _home.FullName]));
        Program = File.CreateSymbolicLink(
            Path.Combine(_home.FullName, "ingest-proxy"),
            Path.Combine(Folder, "ingest-proxy")
        ).FullName;
    }

    /// <summary>The installed program, with no PATH and none of this process's environment.</summary>
    public ProcessStartInfo Command(params string[] arguments)
    {
        var start = new ProcessStartInfo(Program, arguments) { WorkingDirectory = _home.FullName };
        start.Environment.Clear();
        foreach (var variable in _environment)
        {
            start.Environment.Add(variable);
        }

        return start;
    }

    public string PathOf(string name) => Path.Combine(_home.FullName, name);

    public Task WriteAsync(string name, byte[] bytes) => File.WriteAllBytesAsync(PathOf(name), bytes);

    public Task<string> DotnetAsync(params string[] arguments) =>
        RunAsync(new ProcessStartInfo("dotnet", arguments) { WorkingDirectory = _home.FullName });

    public static async Task<string> RunAsync(ProcessStartInfo start)
    {
        var (status, output) = await ProxyProcess.RunAsync(start);
        Assert.True(status == 0, $"{start.FileName} ended with exit status {status}:\n{output}");
        return output;
    }

    public void Dispose() => _home.Delete(recursive: true);
}
