using System.Runtime.InteropServices;

namespace IngestProxy.Workers.Host;

/// <summary>Keeps this process, and every one that it starts, from opening a socket. See seccomp(2).</summary>
internal static partial class NetworkBan
{
    // Arguments of prctl(2) and seccomp(2).
    private const int NoNewPrivileges = 38;
    private const int SetFilter = 1;
    private const int AllThreads = 1;

    // Operation codes of BPF, the language of the filter.
    private const ushort Load = 0x20;
    private const ushort JumpIfEqual = 0x15;
    private const ushort JumpIfAtLeast = 0x35;
    private const ushort Return = 0x06;

    // Offsets into the kernel's description of a system call.
    private const uint NumberOffset = 0;
    private const uint ArchitectureOffset = 4;

    // The filter's verdicts.
    private const uint Allow = 0x7FFF_0000;
    private const uint FailAsUnsupported = 0x0005_0000 | 97;

    // An io_uring can open sockets too, and the x32 system calls have numbers of their own.
    private const uint SetUpRing = 425;
    private const uint FirstX32Call = 0x4000_0000;

    /// <summary>Installs the filter. Does nothing outside Linux on x64 and Arm64, or if the kernel refuses.</summary>
    public static unsafe void Impose()
    {
        var (architecture, socket, seccomp) = RuntimeInformation.ProcessArchitecture switch
        {
            Architecture.X64 => (0xC000_003Eu, 41u, 317),
            Architecture.Arm64 => (0xC000_00B7u, 198u, 277),
            _ => default,
        };
        if (!OperatingSystem.IsLinux() || seccomp == 0)
        {
            return;
        }

        // A jump counts the instructions that it skips.
        Instruction[] filter =
        [
            new(Load, 0, 0, ArchitectureOffset),
            new(JumpIfEqual, 0, 5, architecture),
            new(Load, 0, 0, NumberOffset),
            new(JumpIfAtLeast, 3, 0, FirstX32Call),
            new(JumpIfEqual, 2, 0, socket),
            new(JumpIfEqual, 1, 0, SetUpRing),
            new(Return, 0, 0, Allow),
            new(Return, 0, 0, FailAsUnsupported),
        ];
        fixed (Instruction* first = filter)
        {
            var program = new FilterProgram((ushort)filter.Length, (nint)first);
            if (Control(NoNewPrivileges, 1, 0, 0, 0) == 0)
            {
                _ = SystemCall(seccomp, SetFilter, AllThreads, (nint)(&program));
            }
        }
    }

    [LibraryImport("libc", EntryPoint = "prctl")]
    private static partial int Control(int option, nint second, nint third, nint fourth, nint fifth);

    [LibraryImport("libc", EntryPoint = "syscall")]
    private static partial nint SystemCall(nint number, nint first, nint second, nint third);

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Instruction(ushort Code, byte IfTrue, byte IfFalse, uint Operand);

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct FilterProgram(ushort Length, nint Instructions);
}
