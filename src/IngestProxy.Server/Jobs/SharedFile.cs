using System.Runtime.InteropServices;
using IngestProxy.Extraction.Input;

namespace IngestProxy.Jobs;

/// <summary>
/// A file that a worker reads from the proxy's own temp file, on Linux. A large upload is then written to the temp
/// folder once, and never passes through the pipe.
/// </summary>
internal sealed class SharedFile : IDisposable
{
    private readonly MappedFile _mapping;

    private SharedFile(MappedFile mapping, int start, int length)
    {
        _mapping = mapping;
        Bytes = mapping.Memory.Slice(start, length);
    }

    public ReadOnlyMemory<byte> Bytes { get; }

    /// <summary>Finds, in the proxy, where a worker can open the bytes of a stream.</summary>
    /// <returns>Null unless the rest of the stream is a part of a mapped file.</returns>
    public static Location? Locate(Stream file)
    {
        if (file is not MemoryReadStream stream)
        {
            return null;
        }

        var isMapped = MemoryMarshal.TryGetMemoryManager(
            stream.Rest,
            out MappedFile? mapping,
            out var start,
            out var length
        );
        return isMapped ? new Location(mapping!.SharedPath, start, length) : null;
    }

    /// <summary>Opens, in the worker, the file that a request points to.</summary>
    /// <returns>Null if the system does not let this process open the file.</returns>
    public static SharedFile? TryOpen(FileRequest request)
    {
        try
        {
            using var file = new FileStream(
                request.SharedPath!,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite,
                bufferSize: 0
            );
            return new SharedFile(new MappedFile(file), (int)request.SharedStart, (int)request.SharedLength);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public void Dispose() => ((IDisposable)_mapping).Dispose();

    internal readonly record struct Location(string Path, long Start, long Length);
}
