using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace IngestProxy.Commands.Disk;

/// <summary>
/// The file system through the C library, since .NET cannot open a name that is not UTF-8, nor tell a pipe from a file.
/// </summary>
internal sealed partial class LinuxDisk : IDisk
{
    private const int NameOffset = 19; // Of d_name in struct dirent, on every 64-bit Linux.
    private const int WorkingFolder = -100;
    private const int NoFollow = 0x100;
    private const int BasicFields = 0x7FF; // statx(2)
    private const int NonBlocking = 0x800;
    private const int CloseOnExec = 0x80000; // open(2)

    private static readonly int RefuseLink =
        RuntimeInformation.ProcessArchitecture is Architecture.Arm64 ? 0x8000 : 0x20000;

    public unsafe List<string> List(string folder)
    {
        var listing = OpenDir(DiskNames.ToBytes(folder));
        if (listing == 0)
        {
            throw LastError();
        }

        try
        {
            List<string> names = [];
            for (nint entry; (entry = ReadDir(listing)) != 0; )
            {
                var name = DiskNames.FromBytes(
                    MemoryMarshal.CreateReadOnlySpanFromNullTerminated((byte*)entry + NameOffset)
                );
                if (name is not ("." or ".."))
                {
                    names.Add(name);
                }
            }

            return Marshal.GetLastPInvokeError() == 0 ? names : throw LastError();
        }
        finally
        {
            _ = CloseDir(listing);
        }
    }

    public FileStatus Describe(string path)
    {
        if (Statx(WorkingFolder, DiskNames.ToBytes(path), NoFollow, BasicFields, out var status) != 0)
        {
            throw LastError();
        }

        var kind = (status.Mode >> 12) switch
        {
            8 => FileKind.File,
            4 => FileKind.Folder,
            10 => FileKind.Link,
            _ => FileKind.Special,
        };
        var seconds = Math.Clamp(
            status.Modified,
            DateTimeOffset.MinValue.ToUnixTimeSeconds(),
            DateTimeOffset.MaxValue.ToUnixTimeSeconds()
        );

        // A program can set the time of modification back, but not the time of change.
        var stamp =
            $"{status.Size}/{status.Modified}.{status.ModifiedNanoseconds}"
            + $"/{status.Changed}.{status.ChangedNanoseconds}";
        return new(kind, status.Size, DateTime.UnixEpoch.AddSeconds(seconds), stamp);
    }

    // The flags matter if a pipe or a link has taken the file's place since it was listed.
    public SafeFileHandle Open(string path) =>
        OpenDescriptor(DiskNames.ToBytes(path), NonBlocking | CloseOnExec | RefuseLink) is >= 0 and var file
            ? new SafeFileHandle(file, ownsHandle: true)
            : throw LastError();

    private static IOException LastError() => new($"{Marshal.GetLastPInvokeErrorMessage()}.");

    [LibraryImport("libc", EntryPoint = "opendir", SetLastError = true)]
    private static partial nint OpenDir(byte[] path);

    [LibraryImport("libc", EntryPoint = "readdir", SetLastError = true)]
    private static partial nint ReadDir(nint listing);

    [LibraryImport("libc", EntryPoint = "closedir")]
    private static partial int CloseDir(nint listing);

    [LibraryImport("libc", EntryPoint = "statx", SetLastError = true)]
    private static partial int Statx(int folder, byte[] path, int flags, int fields, out StatxBuffer status);

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true)]
    private static partial int OpenDescriptor(byte[] path, int flags);

    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct StatxBuffer
    {
        [FieldOffset(28)]
        public ushort Mode;

        [FieldOffset(40)]
        public long Size;

        [FieldOffset(96)]
        public long Changed;

        [FieldOffset(104)]
        public uint ChangedNanoseconds;

        [FieldOffset(112)]
        public long Modified;

        [FieldOffset(120)]
        public uint ModifiedNanoseconds;
    }
}
