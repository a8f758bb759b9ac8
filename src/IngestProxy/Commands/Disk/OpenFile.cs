using System.Buffers;
using System.Buffers.Text;
using Microsoft.Win32.SafeHandles;

namespace IngestProxy.Commands.Disk;

/// <summary>
/// A file that can be read from its start any number of times, and knows whether it has changed meanwhile.
/// </summary>
internal sealed class OpenFile : IDisposable
{
    // Base64 of a multiple of three bytes has no padding, so blocks can be joined.
    private const int BlockSize = 3 << 16;

    private readonly SafeFileHandle? _handle;

    /// <exception cref="IOException">Or another of <see cref="IDisk.IsFault"/>: it cannot be opened.</exception>
    public OpenFile(string path)
    {
        (Path, Status) = (path, IDisk.Local.Describe(path));

        // Where a pipe cannot be told from an empty file, opening it would wait for ever.
        _handle = Status.Size > 0 ? IDisk.Local.Open(path) : null;
    }

    public string Path { get; }

    /// <summary>As it was when it was opened.</summary>
    public FileStatus Status { get; }

    /// <summary>Why <see cref="WriteBase64Async"/> broke off, and the request with it.</summary>
    public string? ReadFault { get; private set; }

    public Stream OpenStream() =>
        _handle is null ? Stream.Null : new FileStream(IDisk.Local.Open(Path), FileAccess.Read, bufferSize: 0);

    public async Task WriteBase64Async(Stream body, CancellationToken cancellation)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(Base64.GetMaxEncodedToUtf8Length(BlockSize));
        try
        {
            for (var (offset, read) = (0L, BlockSize); offset < Status.Size && read == BlockSize; offset += read)
            {
                read = Read(buffer.AsSpan(0, (int)Math.Min(BlockSize, Status.Size - offset)), offset);
                Base64.EncodeToUtf8InPlace(buffer, read, out var encoded);
                await body.WriteAsync(buffer.AsMemory(0, encoded), cancellation);
            }
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    public bool HasChanged()
    {
        try
        {
            return IDisk.Local.Describe(Path) != Status;
        }
        catch (Exception fault) when (IDisk.IsFault(fault))
        {
            return true;
        }
    }

    public void Dispose() => _handle?.Dispose();

    private int Read(Span<byte> block, long offset)
    {
        try
        {
            var filled = 0;
            while (
                filled < block.Length
                && RandomAccess.Read(_handle!, block[filled..], offset + filled) is > 0 and var read
            )
            {
                filled += read;
            }

            return filled;
        }
        catch (Exception fault) when (IDisk.IsFault(fault) || fault is NotSupportedException)
        {
            ReadFault = fault.Message;
            throw new IOException(fault.Message, fault);
        }
    }
}
