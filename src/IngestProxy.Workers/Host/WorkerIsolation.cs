using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace IngestProxy.Workers.Host;

/// <summary>What a worker does to its own process before it takes a job.</summary>
internal static partial class WorkerIsolation
{
    // The numbers of descriptors, signals and resources are the same on Linux and macOS.
    private const int StandardInput = 0;
    private const int StandardOutput = 1;
    private const int StandardError = 2;
    private const int Interrupt = 2;
    private const int Terminate = 15;
    private const int IgnoreSignal = 1;
    private const int CoreFileSize = 4;

    private const int SetPipeSize = 1031;
    private const int PipeSize = 256 << 10;
    private const int AddedNiceness = 10;
    private const int WindowsStandardOutput = -11;
    private const int WindowsStandardError = -12;

    /// <summary>Takes the pipes to the pool. From here on, whatever a library prints goes to standard error.</summary>
    public static (Stream Input, Stream Output) TakePipes()
    {
        if (OperatingSystem.IsWindows())
        {
            var pipe = GetStdHandle(WindowsStandardOutput);
            _ = SetStdHandle(WindowsStandardOutput, GetStdHandle(WindowsStandardError));
            return (Console.OpenStandardInput(), Open(pipe, FileAccess.Write));
        }

        var copy = Duplicate(StandardOutput);
        if (copy < 0 || DuplicateTo(StandardError, StandardOutput) < 0)
        {
            throw new Win32Exception();
        }

        if (OperatingSystem.IsLinux())
        {
            // With larger pipes, most inputs and results cross without the two processes taking turns. If the kernel
            // refuses the size, they only take longer.
            _ = Control(StandardInput, SetPipeSize, PipeSize);
            _ = Control(copy, SetPipeSize, PipeSize);
        }

        return (Open(StandardInput, FileAccess.Read), Open(copy, FileAccess.Write));
    }

    /// <summary>
    /// A terminal or a service manager signals the whole group, but the proxy needs its workers until it has drained.
    /// On Windows a worker has a console of its own, which Ctrl-C does not reach. A core file would put a document on
    /// the disk.
    /// </summary>
    public static void IgnoreStopSignalsAndForbidCoreFiles()
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        _ = Signal(Interrupt, IgnoreSignal);
        _ = Signal(Terminate, IgnoreSignal);
        _ = SetLimit(CoreFileSize, [0, 0]);
    }

    /// <summary>
    /// Lets the pool's process go first when cores are short. On Linux the lower priority holds for the calling thread,
    /// and for the threads and processes that it starts from now on.
    /// </summary>
    public static void LowerPriority()
    {
        if (!OperatingSystem.IsWindows())
        {
            _ = Nice(AddedNiceness);
            return;
        }

        using var self = Process.GetCurrentProcess();
        self.PriorityClass = ProcessPriorityClass.BelowNormal;
    }

    /// <summary>
    /// Asks the kernel to kill this worker before the proxy if the container runs out of memory. Losing a worker costs
    /// only one item.
    /// </summary>
    public static void OfferToBeKilledFirst()
    {
        try
        {
            if (OperatingSystem.IsLinux())
            {
                File.WriteAllText("/proc/self/oom_score_adj", "1000");
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // Some sandboxes refuse the write. The kernel then chooses a process by its size alone.
        }
    }

    private static FileStream Open(nint handle, FileAccess access) =>
        new(new SafeFileHandle(handle, ownsHandle: false), access, 0);

    [LibraryImport("libc", EntryPoint = "dup", SetLastError = true)]
    private static partial int Duplicate(int descriptor);

    [LibraryImport("libc", EntryPoint = "dup2", SetLastError = true)]
    private static partial int DuplicateTo(int descriptor, int target);

    [LibraryImport("libc", EntryPoint = "fcntl")]
    private static partial int Control(int descriptor, int command, int argument);

    [LibraryImport("libc", EntryPoint = "nice")]
    private static partial int Nice(int increment);

    [LibraryImport("libc", EntryPoint = "signal")]
    private static partial nint Signal(int signal, nint handler);

    [LibraryImport("libc", EntryPoint = "setrlimit")]
    private static partial int SetLimit(int resource, ReadOnlySpan<ulong> softAndHard);

    [LibraryImport("kernel32")]
    private static partial nint GetStdHandle(int which);

    [LibraryImport("kernel32")]
    private static partial int SetStdHandle(int which, nint handle);
}
