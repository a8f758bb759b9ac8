using System.IO.Compression;
using System.Text;
using OpenMcdf;

namespace IngestProxy.Extraction.Tests.Containers;

/// <summary>Builds zip and OLE2 files. Content is a string or bytes.</summary>
internal static class Build
{
    public static byte[] Zip(params IEnumerable<(string Name, object Content)> entries) =>
        Zip(CompressionLevel.Fastest, streamed: false, entries);

    /// <summary>A streamed zip states each entry's length after its data.</summary>
    public static byte[] Zip(
        CompressionLevel level,
        bool streamed,
        params IEnumerable<(string Name, object Content)> entries
    )
    {
        using var file = streamed ? new ForwardOnlyStream() : new MemoryStream();
        using (var zip = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var (name, content) in entries)
            {
                using var entry = zip.CreateEntry(name, level).Open();
                entry.Write(BytesOf(content));
            }
        }

        return file.ToArray();
    }

    public static byte[] Ole(params IEnumerable<(string Name, object Content)> streams)
    {
        using var file = new MemoryStream();
        using (var root = RootStorage.Create(file, flags: StorageModeFlags.LeaveOpen))
        {
            foreach (var (name, content) in streams)
            {
                using var stream = root.CreateStream(name);
                stream.Write(BytesOf(content));
            }
        }

        return file.ToArray();
    }

    /// <summary>What the Windows Packager makes of a file.</summary>
    public static byte[] Packaged(string content) =>
        [
            2,
            0,
            .. "note.rtf\0C:\\note.rtf\0"u8,
            0,
            0,
            3,
            0,
            .. Counted("C:\\tmp\\note.rtf\0"),
            .. Counted(content),
            0,
            0,
        ];

    public static byte[] Counted(object content) =>
        [.. BitConverter.GetBytes(BytesOf(content).Length), .. BytesOf(content)];

    private static byte[] BytesOf(object content) => content as byte[] ?? Encoding.UTF8.GetBytes((string)content);

    private sealed class ForwardOnlyStream : MemoryStream
    {
        public override bool CanSeek => false;
    }
}
