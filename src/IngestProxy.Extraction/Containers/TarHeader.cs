using System.Buffers.Binary;

namespace IngestProxy.Extraction.Containers;

/// <summary>The block that stands before each file in a tar.</summary>
internal static class TarHeader
{
    public const int BlockLength = 512;
    private const int ChecksumStart = 148;
    private const int ChecksumEnd = 156;
    private const byte BinaryNumberMark = 0x80;

    /// <summary>
    /// Whether a block has a header's checksum: the sum of its bytes, with that field taken as spaces.
    /// </summary>
    public static bool IsHeader(ReadOnlySpan<byte> block)
    {
        if (block.Length < BlockLength || block[0] == 0)
        {
            return false;
        }

        var stated = Number(block[ChecksumStart..ChecksumEnd]);
        if (stated <= 0)
        {
            return false;
        }

        var sum = 0;
        for (var at = 0; at < BlockLength; at++)
        {
            sum += at is >= ChecksumStart and < ChecksumEnd ? ' ' : block[at];
        }

        return sum == stated;
    }

    /// <summary>Reads octal digits, or GNU's binary form for what they cannot hold.</summary>
    public static long Number(ReadOnlySpan<byte> field)
    {
        if (field[0] == BinaryNumberMark)
        {
            return BinaryPrimitives.ReadInt64BigEndian(field[^8..]) & long.MaxValue;
        }

        var value = 0L;
        foreach (var digit in field.TrimStart((byte)' '))
        {
            if (digit is < (byte)'0' or > (byte)'7')
            {
                break;
            }

            value = (value * 8) + digit - '0';
        }

        return value;
    }
}
