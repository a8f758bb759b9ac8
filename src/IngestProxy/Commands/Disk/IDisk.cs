using Microsoft.Win32.SafeHandles;

namespace IngestProxy.Commands.Disk;

/// <summary>The file system. Each method throws what <see cref="IsFault"/> knows.</summary>
internal interface IDisk
{
    static IDisk Local { get; } =
        OperatingSystem.IsLinux() && Environment.Is64BitProcess ? new LinuxDisk() : new PortableDisk();

    static bool IsFault(Exception fault) => fault is IOException or UnauthorizedAccessException;

    /// <summary>All the names in a folder, or an exception: never a part of them.</summary>
    List<string> List(string folder);

    /// <summary>Of a link, this describes the link itself.</summary>
    FileStatus Describe(string path);

    SafeFileHandle Open(string path);
}

internal enum FileKind
{
    File,
    Folder,
    Link,
    Special,
}

/// <summary>What is known of a file without reading it. The stamp differs once the file has changed.</summary>
internal readonly record struct FileStatus(FileKind Kind, long Size, DateTime Modified, string Stamp);
