using System.Runtime.InteropServices;
using IngestProxy.Extraction;
using IngestProxy.Jobs;
using IngestProxy.Workers.Host;
using IngestProxy.Workers.Pool;

namespace IngestProxy.Commands;

/// <summary>The hidden command with which this program runs its own jobs in child processes.</summary>
internal static class WorkerCommand
{
    public const string Name = "worker";
    private const string ProgramName = "ingest-proxy";

    public static int Run()
    {
        WorkerHost.Run(JobKinds.Handlers);
        return 0;
    }

    public static JobRunner CreateRunner(ExtractionOptions options, ILogger logger) =>
        new(FindProgram(), options, logger);

    /// <summary>How to start this same program again, on the runtime that it is running on.</summary>
    public static WorkerProgram FindProgram()
    {
        var self = Environment.ProcessPath ?? ProgramName;

        // A shared runtime lies in <root>/shared/Microsoft.NETCore.App/<version>.
        var shared = new DirectoryInfo(RuntimeEnvironment.GetRuntimeDirectory()).Parent;
        var root = shared?.Name == "Microsoft.NETCore.App" ? shared.Parent?.Parent?.FullName : null;
        var library = Path.Combine(AppContext.BaseDirectory, ProgramName + ".dll");

        // An apphost, a tool's shim and a self-contained program are started as they are; dotnet and other hosts need
        // the library named.
        return root is null || !File.Exists(library) || Path.GetFileNameWithoutExtension(self) == ProgramName
            ? new WorkerProgram(self, [Name], root)
            : new WorkerProgram(
                Path.Combine(root, OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"),
                [library, Name]
            );
    }
}
