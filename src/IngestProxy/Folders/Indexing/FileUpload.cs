using System.Buffers;
using System.Buffers.Text;
using System.Text;
using System.Text.Json.Nodes;
using IngestProxy.Folders.Disk;
using IngestProxy.Folders.Store;
using Microsoft.Win32.SafeHandles;

namespace IngestProxy.Folders.Indexing;

/// <summary>An open file, as the lines of a bulk.</summary>
internal sealed class FileUpload : IDisposable
{
    private const int BlockSize = 3 << 16; // Base64 of a multiple of three bytes has no padding, so blocks can be joined.

    private readonly IndexJob _job;
    private readonly string _fullPath;
    private readonly FileStatus _status;
    private readonly SafeFileHandle? _file;

    /// <exception cref="IOException">Or another of <see cref="IDisk.IsFault"/>: it cannot be opened.</exception>
    public FileUpload(IndexJob job, string path)
    {
        (_job, Path, _fullPath) = (job, path, System.IO.Path.Join(job.Folder, path));
        _status = IDisk.Local.Describe(_fullPath);

        // Where a pipe cannot be told from an empty file, opening it would wait for ever.
        _file = _status.Size > 0 ? IDisk.Local.Open(_fullPath) : null;
    }

    public string Path { get; }

    public string Id => IndexFormat.IdOf(_job.Folder, Path);

    /// <summary>What was sent may be a mix of two versions.</summary>
    public bool HasChanged { get; private set; }

    /// <summary>Why reading broke off, and the request with it.</summary>
    public string? ReadFault { get; private set; }

    public async Task WriteAsync(Stream body, CancellationToken cancellation)
    {
        await body.WriteAsync(Encoding.UTF8.GetBytes(Action + "{\"data\":\""), cancellation);
        var buffer = ArrayPool<byte>.Shared.Rent(Base64.GetMaxEncodedToUtf8Length(BlockSize));
        try
        {
            for (var (offset, read) = (0L, BlockSize); offset < _status.Size && read == BlockSize; offset += read)
            {
                read = Read(buffer.AsSpan(0, (int)Math.Min(BlockSize, _status.Size - offset)), offset);
                Base64.EncodeToUtf8InPlace(buffer, read, out var encoded);
                await body.WriteAsync(buffer.AsMemory(0, encoded), cancellation);
            }
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }

        // The stamp follows the bytes, so that it can be left out if they cannot be trusted.
        HasChanged = !IsAsOpened();
        await body.WriteAsync(Encoding.UTF8.GetBytes($"\",\"file\":{Describe(null)}}}\n"), cancellation);
    }

    /// <summary>The lines that store the file's name and its error, in the place of any earlier text.</summary>
    public string LinesForFailure(string error) => $"{Action}{{\"file\":{Describe(error)}}}\n";

    public void Dispose() => _file?.Dispose();

    private string Action => $"{{\"index\":{{\"_id\":\"{Id}\"}}}}\n";

    private int Read(Span<byte> block, long offset)
    {
        try
        {
            var filled = 0;
            while (filled < block.Length && RandomAccess.Read(_file!, block[filled..], offset + filled) is > 0 and var read) filled += read;
            return filled;
        }
        catch (Exception fault) when (IDisk.IsFault(fault) || fault is NotSupportedException)
        {
            ReadFault = fault.Message;
            throw new IOException(fault.Message, fault);
        }
    }

    private bool IsAsOpened()
    {
        try
        {
            return IDisk.Local.Describe(_fullPath) == _status;
        }
        catch (Exception fault) when (IDisk.IsFault(fault))
        {
            return false;
        }
    }

    private string Describe(string? error)
    {
        var file = new JsonObject
        {
            ["folder"] = _job.Folder,
            ["key"] = FileNames.ToKey(Path),
            ["path"] = FileNames.Readable(_fullPath.Replace('/', System.IO.Path.DirectorySeparatorChar)),
            ["name"] = FileNames.Readable(System.IO.Path.GetFileName(Path)),
            ["size"] = _status.Size,
            ["modified"] = _status.Modified,
            ["indexed_chars"] = _job.IndexedChars,
        };
        if (!HasChanged) file["stamp"] = _status.Stamp;
        if (error is not null) file["error"] = error;
        return file.ToJsonString();
    }
}
