using System.Buffers;
using System.Numerics;

namespace IngestProxy.Extraction.Input;

/// <summary>
/// Collects bytes of unknown length: in pooled memory at first, then in a temp file that has no name. Either way they
/// come back as one block of memory, which for a file is a mapping that the kernel can page out.
/// </summary>
/// <param name="directory">Where the temp file goes; null for the system's folder.</param>
/// <param name="memoryLimit">The most bytes to hold in memory.</param>
internal sealed class Spool(string? directory = null, int memoryLimit = Spool.DefaultMemoryLimit)
    : IBufferWriter<byte>,
        IDisposable
{
    public const int DefaultMemoryLimit = 4 << 20;

    /// <summary>A limit on memory that is enough for a spool that is known to end up in a file.</summary>
    public const int SmallMemoryLimit = 256 << 10;
    private const int SmallestBuffer = 16 << 10;

    // Writing to a file takes a buffer too, so a buffer up to this size is used without asking for room.
    private const int UnaccountedBufferBytes = 64 << 10;

    // The shared pool keeps a buffer of each size for each thread, which for large ones is most of a process's memory.
    private static readonly ArrayPool<byte> LargeBuffers = ArrayPool<byte>.Create(
        DefaultMemoryLimit,
        maxArraysPerBucket: 4
    );

    private byte[] _buffer = [];
    private int _buffered;
    private FileStream? _file;
    private long _written;
    private MappedFile? _mapping;
    private bool _hasFallenBack;

    /// <summary>
    /// Whether the bytes stay in memory if the temp folder cannot take them. Set it for bytes that must not be lost.
    /// </summary>
    public bool FallsBackToMemory { get; init; }

    /// <summary>
    /// The account that is asked before the spool grows in memory, and is told when the spool frees that memory.
    /// </summary>
    public ISpoolMemory? Memory { get; init; }

    public long Length => _written + _buffered;

    public Memory<byte> GetMemory(int sizeHint = 0)
    {
        MakeRoom(Math.Max(sizeHint, 1));
        return _buffer.AsMemory(_buffered);
    }

    public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;

    public void Advance(int count) => _buffered += count;

    /// <summary>
    /// Takes room for so many bytes in all, if that is allowed, so that they are not copied as they grow.
    /// </summary>
    public void Expect(long length)
    {
        if (_file is not null || length <= _buffer.Length || length > memoryLimit)
        {
            return;
        }

        var rounded = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(length, SmallestBuffer));
        if (HasRoomFor(rounded))
        {
            GrowTo(rounded);
        }
    }

    /// <summary>
    /// Adds the rest of a stream, or stops soon after the spool holds <paramref name="enough"/> bytes, and ends the
    /// writing.
    /// </summary>
    public ReadOnlyMemory<byte> Fill(Stream source, long enough = long.MaxValue)
    {
        while (Length < enough)
        {
            var count = source.Read(GetSpan());
            if (count <= 0)
            {
                break;
            }

            Advance(count);
        }

        return Complete();
    }

    /// <summary>Ends the writing. The result is valid until this spool is disposed of.</summary>
    /// <exception cref="IOException">The temp file cannot be written, or holds more than 2 GiB.</exception>
    public ReadOnlyMemory<byte> Complete()
    {
        if (_file is not null)
        {
            Flush();
        }

        // A flush that falls back to memory closes the file, so this is tested only now.
        if (_file is null)
        {
            return _buffer.AsMemory(0, _buffered);
        }

        ReleaseBuffer();
        Memory?.Resize(0);
        _mapping ??= new MappedFile(_file);
        return _mapping.Memory;
    }

    public void Dispose()
    {
        ReleaseBuffer();
        Memory?.Resize(0);
        ((IDisposable?)_mapping)?.Dispose();
        _file?.Dispose();
    }

    private static ArrayPool<byte> PoolFor(int length) =>
        length > SmallMemoryLimit ? LargeBuffers : ArrayPool<byte>.Shared;

    private void MakeRoom(int count)
    {
        if (_buffer.Length - _buffered >= count)
        {
            return;
        }

        var mayGrow = _file is null && _buffered + count <= memoryLimit && HasRoomFor(NextLength(count));
        if (_buffered > 0 && !mayGrow && !_hasFallenBack)
        {
            Flush();
        }

        if (_buffer.Length - _buffered >= count)
        {
            return;
        }

        var length = NextLength(count);
        if (length > UnaccountedBufferBytes)
        {
            Memory?.Resize(length);
        }

        GrowTo(length);
    }

    private void GrowTo(int length)
    {
        var larger = PoolFor(length).Rent(length);
        _buffer.AsSpan(0, _buffered).CopyTo(larger);
        ReleaseBuffer();
        _buffer = larger;
    }

    private int NextLength(int count) => Math.Max(_buffered + count, Math.Max(SmallestBuffer, _buffer.Length * 2));

    private bool HasRoomFor(int length) => length <= UnaccountedBufferBytes || Memory?.TryResize(length) != false;

    private void Flush()
    {
        try
        {
            _file ??= OpenNamelessFile();
            _file.Write(_buffer, 0, _buffered);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            if (!FallsBackToMemory)
            {
                throw new SpoolException(fault);
            }

            FallBackToMemory();
            return;
        }

        _written += _buffered;
        _buffered = 0;
    }

    // Reads back what the file already holds, and closes it.
    private void FallBackToMemory()
    {
        _hasFallenBack = true;
        if (_file is null)
        {
            return;
        }

        var whole = PoolFor((int)Length).Rent((int)Length);
        _file.Position = 0;
        _file.ReadExactly(whole, 0, (int)_written);
        _buffer.AsSpan(0, _buffered).CopyTo(whole.AsSpan((int)_written));
        ReleaseBuffer();
        _file.Dispose();
        _file = null;
        _buffer = whole;
        _buffered = (int)Length;
        _written = 0;
    }

    private void ReleaseBuffer()
    {
        if (_buffer.Length > 0)
        {
            PoolFor(_buffer.Length).Return(_buffer);
        }

        _buffer = [];
    }

    private FileStream OpenNamelessFile()
    {
        var path = Path.Combine(directory ?? Path.GetTempPath(), $"ingest-proxy-{Guid.NewGuid():N}");
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            BufferSize = 0,
        };
        if (OperatingSystem.IsWindows())
        {
            options.Options = FileOptions.DeleteOnClose;
            return new FileStream(path, options);
        }

        // The file is unlinked at once, so that not even a killed process leaves it behind.
        options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        var file = new FileStream(path, options);
        File.Delete(path);
        return file;
    }
}
