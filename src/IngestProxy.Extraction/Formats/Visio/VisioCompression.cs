using System.Buffers;
using IngestProxy.Extraction.Containers;

namespace IngestProxy.Extraction.Formats.Visio;

/// <summary>
/// Unpacks a stream of a binary drawing: LZSS with a window of 4,096 bytes, in which a set bit marks a literal.
/// </summary>
internal static class VisioCompression
{
    private const int Window = 4096,
        WindowShift = 18,
        ShortestMatch = 3;

    public static ByteRange Unpack(ReadOnlySpan<byte> packed)
    {
        var output = new ArrayBufferWriter<byte>(packed.Length + 1);
        Span<byte> window = stackalloc byte[Window];
        for (int at = 0, flags = 1; at < packed.Length; flags >>= 1)
        {
            if (flags == 1)
            {
                flags = packed[at++] | 0x100;
            }

            var isLiteral = (flags & 1) != 0;
            if (at + (isLiteral ? 1 : 2) > packed.Length)
            {
                break;
            }

            var first = packed[at++];
            var second = isLiteral ? 0 : packed[at++];
            var source = (first | ((second & 0xF0) << 4)) + WindowShift;
            var length = isLiteral ? 1 : (second & 0x0F) + ShortestMatch;
            var room = output.GetSpan(length);
            for (var i = 0; i < length; i++)
            {
                room[i] = window[(output.WrittenCount + i) % Window] = isLiteral
                    ? first
                    : window[(source + i) % Window];
            }

            output.Advance(length);
        }

        return new ByteRange(output.WrittenMemory);
    }
}
