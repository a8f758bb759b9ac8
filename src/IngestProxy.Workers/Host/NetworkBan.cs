using System.Runtime.InteropServices;

namespace IngestProxy.Workers.Host;

/// <summary>Keeps this process, and every one that it starts, from opening a socket. See seccomp(2).</summary>
internal static partial class NetworkBan
{
    private const int NoNewPrivileges = 38,
        SetFilter = 1,
        AllThreads = 1;
    private const ushort Load = 0x20,
        JumpIfEqual = 0x15,
        JumpIfAtLeast = 0x35,
        Return = 0x06;
    private const uint NumberOffset = 0,
        ArchitectureOffset = 4;
    private const uint Allow = 0x7FFF_0000,
        FailAsUnsupported = 0x0005_0000 | 97;

    // A ring can open sockets too, and the x32 calls have numbers of their own.
    private const uint SetUpRing = 425,
        FirstX32Call = 0x4000_0000;

    /// <summary>Does nothing on other systems, or where the kernel refuses.</summary>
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
