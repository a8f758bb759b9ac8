using System.Buffers;
using IngestProxy.Workers.Frames;

namespace IngestProxy.Workers.Pool;

/// <summary>Cuts a job's input into frames, one piece at a time.</summary>
internal sealed class JobInputReader(Stream input) : IDisposable
{
    private const int BufferLength = 64 << 10;
    private const int Prefix = Frame.PrefixLength;

    // The buffer holds the prefix of a Data frame, the piece of input, and the prefix of the End frame.
    private const int PieceLength = BufferLength - (2 * Prefix);

    private readonly byte[] _buffer = ArrayPool<byte>.Shared.Rent(BufferLength);

    /// <summary>The latest piece as a frame. After the last piece, the frame that ends the input follows.</summary>
    public ReadOnlyMemory<byte> Frames { get; private set; }

    public bool HasEnded { get; private set; }

    public async ValueTask ReadNextAsync(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var piece = _buffer.AsMemory(Prefix, PieceLength);
        var count = await input.ReadAtLeastAsync(piece, PieceLength, throwOnEndOfStream: false, cancellation);
        HasEnded = count < PieceLength;
        new Frame(FrameKind.Data, BodyLength: count).WritePrefix(_buffer);
        new Frame(FrameKind.End).WritePrefix(_buffer.AsSpan(Prefix + count));
        Frames = _buffer.AsMemory(0, Prefix + count + (HasEnded ? Prefix : 0));
    }

    public void Dispose() => ArrayPool<byte>.Shared.Return(_buffer);
}
