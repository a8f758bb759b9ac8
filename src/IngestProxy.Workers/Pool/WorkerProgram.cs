using System.Diagnostics;

namespace IngestProxy.Workers.Pool;

/// <summary>The command that starts a worker: a process that runs the worker host.</summary>
/// <param name="FileName">The executable.</param>
/// <param name="Arguments">The executable's arguments.</param>
/// <param name="DotnetRoot">Where .NET is installed, unless the program brings its own.</param>
internal sealed record WorkerProgram(string FileName, IReadOnlyList<string> Arguments, string? DotnetRoot = null)
{
    // A loader or the runtime may need these variables in order to start.
    private static readonly string[] RuntimeVariables =
    [
        "LD_LIBRARY_PATH",
        "DYLD_LIBRARY_PATH",
        "SystemRoot",
        "DOTNET_ROLL_FORWARD",
        "DOTNET_BUNDLE_EXTRACT_BASE_DIR",
    ];

    /// <summary>
    /// The environment variables that jobs need. A worker inherits no others, as any could be a secret.
    /// </summary>
    public IReadOnlyList<string> JobVariables { get; init; } = [];

    /// <summary>Where workers spool large input.</summary>
    public string TempFolder { get; init; } = Path.GetTempPath();

    /// <param name="memoryBytes">The most memory that the worker may hold in all.</param>
    public ProcessStartInfo ToStartInfo(long memoryBytes)
    {
        var start = new ProcessStartInfo(FileName, Arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            CreateNoWindow = true,
        };
        start.Environment.Clear();
        foreach (var name in RuntimeVariables.Concat(JobVariables))
        {
            if (Environment.GetEnvironmentVariable(name) is { } value)
            {
                start.Environment[name] = value;
            }
        }

        if (DotnetRoot is not null)
        {
            start.Environment["DOTNET_ROOT"] = DotnetRoot;
        }

        start.Environment[OperatingSystem.IsWindows() ? "TMP" : "TMPDIR"] = TempFolder;

        // A heap limit makes the collector free what it can before the pool's limit is reached. The last eighth is for
        // the runtime and native code.
        start.Environment["DOTNET_GCHeapHardLimit"] = $"{memoryBytes / 8 * 7:X}";

        // Instrumenting hot code would cost each new worker seconds of CPU, for a tenth less at best afterwards.
        start.Environment["DOTNET_TieredPGO"] = "0";

        // A killed process would leave its diagnostics socket and debugger pipes in the temp folder.
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        return start;
    }
}
