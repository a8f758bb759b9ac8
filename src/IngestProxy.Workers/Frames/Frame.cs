using System.Buffers.Binary;

namespace IngestProxy.Workers.Frames;

/// <summary>
/// The prefix of a message between the pool and a worker. A header in JSON follows it, and then a body of raw bytes.
/// Either may be empty. Both sides are always the same build, so there is no version.
/// </summary>
internal readonly record struct Frame(FrameKind Kind, int HeaderLength = 0, int BodyLength = 0)
{
    public const int PrefixLength = 1 + (2 * sizeof(int));

    public long PayloadLength => (long)HeaderLength + BodyLength;

    /// <exception cref="InvalidDataException">The bytes are not the prefix of a frame.</exception>
    public static Frame ReadPrefix(ReadOnlySpan<byte> prefix)
    {
        var frame = new Frame(
            (FrameKind)prefix[0],
            BinaryPrimitives.ReadInt32LittleEndian(prefix[1..]),
            BinaryPrimitives.ReadInt32LittleEndian(prefix[(1 + sizeof(int))..])
        );
        var isKnownKind = frame.Kind is >= FrameKind.Request and <= FrameKind.CoresLent;
        return isKnownKind && frame is { HeaderLength: >= 0, BodyLength: >= 0 }
            ? frame
            : throw new InvalidDataException("The other process sent something that is not a frame.");
    }

    /// <summary>Waits for the next prefix, on the calling thread.</summary>
    public static Frame ReadPrefix(Stream pipe)
    {
        Span<byte> prefix = stackalloc byte[PrefixLength];
        pipe.ReadExactly(prefix);
        return ReadPrefix(prefix);
    }

    /// <summary>Encodes a whole frame: prefix, header and body.</summary>
    public static byte[] Encode(FrameKind kind, ReadOnlySpan<byte> header = default, ReadOnlySpan<byte> body = default)
    {
        Span<byte> prefix = stackalloc byte[PrefixLength];
        new Frame(kind, header.Length, body.Length).WritePrefix(prefix);
        return [.. prefix, .. header, .. body];
    }

    public void WritePrefix(Span<byte> prefix)
    {
        prefix[0] = (byte)Kind;
        BinaryPrimitives.WriteInt32LittleEndian(prefix[1..], HeaderLength);
        BinaryPrimitives.WriteInt32LittleEndian(prefix[(1 + sizeof(int))..], BodyLength);
    }
}
