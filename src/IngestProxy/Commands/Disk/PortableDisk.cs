using Microsoft.Win32.SafeHandles;

namespace IngestProxy.Commands.Disk;

/// <summary>The file system as .NET shows it, for systems whose names are Unicode.</summary>
internal sealed class PortableDisk : IDisk
{
    public List<string> List(string folder) =>
        [.. new DirectoryInfo(folder).EnumerateFileSystemInfos().Select(entry => entry.Name)];

    public FileStatus Describe(string path)
    {
        var file = new FileInfo(path);
        if (file.LinkTarget is not null)
        {
            return new(FileKind.Link, 0, default, "");
        }

        return Directory.Exists(path)
            ? new(FileKind.Folder, 0, default, "")
            : new(FileKind.File, file.Length, file.LastWriteTimeUtc, $"{file.Length}/{file.LastWriteTimeUtc.Ticks}");
    }

    public SafeFileHandle Open(string path) => File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
}
