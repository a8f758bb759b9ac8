using System.Buffers;

namespace IngestProxy.Pipelines.Values;

/// <summary>
/// Bytes on their way out, as a list of pieces: small ones in pooled memory, large ones wherever they already are.
/// </summary>
internal sealed class OutputBuffer : IBufferWriter<byte>, IDisposable
{
    private const int SmallestChunk = 512;
    private const int LargestChunk = 64 << 10;

    // Fewer bytes are copied, because a piece of their own would cost more than the copy.
    private const int SmallestReference = 4 << 10;

    private const int MaxBytesBeforeOverflow = 256 << 10;

    private readonly List<ReadOnlyMemory<byte>> _pieces = [];
    private readonly List<byte[]> _rented = [];
    private byte[] _chunk = [];
    private int _pieceStart;
    private int _position;

    /// <summary>
    /// A destination for output that may be too large for memory. If set, it receives the content whenever that has
    /// grown large, and <see cref="Pieces"/> has only the rest.
    /// </summary>
    public IBufferWriter<byte>? Overflow { get; init; }

    /// <summary>The number of bytes written, including those that went to <see cref="Overflow"/>.</summary>
    public long Length { get; private set; }

    /// <summary>
    /// The memory that the buffer keeps alive: its own chunks and <see cref="ResultBytes"/>, but not the body of a
    /// request.
    /// </summary>
    public long MemoryBytes { get; private set; }

    /// <summary>All that was written, in order. Valid until this buffer is disposed of.</summary>
    public IReadOnlyList<ReadOnlyMemory<byte>> Pieces
    {
        get
        {
            EndPiece();
            return _pieces;
        }
    }

    /// <summary>Adds bytes that will outlive this buffer, without copying them if they are many.</summary>
    public void Append(ReadOnlyMemory<byte> bytes)
    {
        // A small part of a worker's result is copied, so that the rest of the result can be collected.
        var keptAlive = bytes.Length < SmallestReference ? 0 : ResultBytes.KeptAliveBy(bytes);
        if (bytes.Length < SmallestReference || bytes.Length < keptAlive / 2)
        {
            Write(bytes.Span);
            return;
        }

        EndPiece();
        _pieces.Add(bytes);
        Length += bytes.Length;
        MemoryBytes += keptAlive;
    }

    /// <summary>
    /// Puts back the bytes that went to <see cref="Overflow"/>, once nothing more is written. They must outlive this
    /// buffer.
    /// </summary>
    public void Prepend(ReadOnlyMemory<byte> overflowed)
    {
        if (!overflowed.IsEmpty)
        {
            _pieces.Insert(0, overflowed);
        }
    }

    /// <summary>Adds the content of a buffer that will outlive this one.</summary>
    public void Append(OutputBuffer other)
    {
        foreach (var piece in other.Pieces)
        {
            Append(piece);
        }
    }

    public Memory<byte> GetMemory(int sizeHint = 0)
    {
        if (_chunk.Length - _position < Math.Max(sizeHint, 1))
        {
            EndPiece();
            if (Overflow is not null && MemoryBytes > MaxBytesBeforeOverflow)
            {
                MoveTo(Overflow);
            }

            var grownSize = Math.Clamp(_chunk.Length * 2, SmallestChunk, LargestChunk);
            _chunk = ArrayPool<byte>.Shared.Rent(Math.Max(sizeHint, grownSize));
            _rented.Add(_chunk);
            MemoryBytes += _chunk.Length;
            _pieceStart = 0;
            _position = 0;
        }

        return _chunk.AsMemory(_position);
    }

    public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;

    public void Advance(int count)
    {
        _position += count;
        Length += count;
    }

    /// <summary>
    /// Copies bytes, as <see cref="BuffersExtensions.Write"/> does, but without its two interface calls for each comma.
    /// </summary>
    public void Write(ReadOnlySpan<byte> bytes)
    {
        if (bytes.TryCopyTo(_chunk.AsSpan(_position)))
        {
            Advance(bytes.Length);
        }
        else
        {
            BuffersExtensions.Write(this, bytes);
        }
    }

    /// <summary>The content in small slices, because a destination may buffer all that it is handed at once.</summary>
    public IEnumerable<ReadOnlyMemory<byte>> Slices()
    {
        foreach (var piece in Pieces)
        {
            for (var at = 0; at < piece.Length; at += LargestChunk)
            {
                yield return piece.Slice(at, Math.Min(LargestChunk, piece.Length - at));
            }
        }
    }

    public async Task CopyToAsync(Stream destination, CancellationToken cancellation)
    {
        foreach (var slice in Slices())
        {
            await destination.WriteAsync(slice, cancellation);
        }
    }

    public byte[] ToArray()
    {
        var bytes = new byte[Length];
        var at = 0;
        foreach (var piece in Pieces)
        {
            piece.CopyTo(bytes.AsMemory(at));
            at += piece.Length;
        }

        return bytes;
    }

    public void Dispose()
    {
        ReleasePieces();
        Length = 0;
    }

    private void MoveTo(IBufferWriter<byte> destination)
    {
        foreach (var slice in Slices())
        {
            destination.Write(slice.Span);
        }

        ReleasePieces();
    }

    private void ReleasePieces()
    {
        foreach (var chunk in _rented)
        {
            ArrayPool<byte>.Shared.Return(chunk);
        }

        _rented.Clear();
        _pieces.Clear();
        _chunk = [];
        _pieceStart = 0;
        _position = 0;
        MemoryBytes = 0;
    }

    private void EndPiece()
    {
        if (_position > _pieceStart)
        {
            _pieces.Add(_chunk.AsMemory(_pieceStart.._position));
        }

        _pieceStart = _position;
    }
}
