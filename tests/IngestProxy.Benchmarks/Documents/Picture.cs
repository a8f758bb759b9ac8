using static IngestProxy.Benchmarks.Documents.Bytes;

namespace IngestProxy.Benchmarks.Documents;

/// <summary>A grainy gradient of some 30 to 100 kB, which like a photograph packs no further.</summary>
internal sealed record Picture(int Width, int Height, byte[] PackedRows)
{
    public static Picture Make(Prose prose)
    {
        var width = prose.Between(160, 300);
        var height = width * 3 / 4;
        var stride = 1 + (width * 3);
        var rows = new byte[height * stride];
        for (var y = 0; y < height; y++)
        {
            // A row's first byte names its filter, and 0 is none.
            for (var x = 1; x < stride; x++)
            {
                rows[(y * stride) + x] = (byte)((x % 3 * 40) + (x / 12) + (y / 4) + prose.Random.Next(6));
            }
        }

        return new Picture(width, height, Deflate(rows));
    }

    public byte[] Png() =>
        [
            .. Latin1("\x89PNG\r\n\x1a\n"),
            .. Chunk("IHDR", [.. Longs(Width, Height), 8, 2, 0, 0, 0]),
            .. Chunk("IDAT", PackedRows),
            .. Chunk("IEND", []),
        ];

    private static byte[] Chunk(string type, byte[] data)
    {
        byte[] body = [.. Latin1(type), .. data];
        var crc = uint.MaxValue;
        foreach (var value in body)
        {
            crc ^= value;
            for (var bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0xEDB88320);
            }
        }

        return [.. Longs(data.Length), .. body, .. Longs((int)~crc)];
    }
}
