using System.IO.Compression;

namespace IngestProxy.Tests.Fuzzing;

/// <summary>Damages a sample in the ways that parsers tend to trip over.</summary>
internal static class Mutator
{
    // Lengths, offsets and counts at their edges, in both byte orders and as text.
    private static readonly byte[][] Edges =
    [
        [0],
        [0xFF],
        [0x80],
        [0, 0, 0, 0],
        [1, 0, 0, 0],
        [0xFF, 0xFF, 0xFF, 0xFF],
        [0xFF, 0xFF, 0xFF, 0x7F],
        [0x7F, 0xFF, 0xFF, 0xFF],
        [0, 0, 0, 0x80],
        [0xF8, 0xFF, 0xFF, 0xFF],
        [.. "-1"u8],
        [.. "2147483647"u8],
        [.. "99999999999999999999"u8],
        [.. "\\ud800"u8],
    ];

    public static byte[] Mutate(byte[] sample, Random random) =>
        sample switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] when random.Next(8) > 0 && TryInsideZip(sample, random) is { } zip => zip,
            [(byte)'%', (byte)'P', (byte)'D', (byte)'F', ..] when random.Next(2) > 0 => PdfMutator.MoveThings(
                sample,
                random
            ) ?? Damage(sample, random),
            _ => Damage(sample, random),
        };

    private static byte[] Damage(byte[] sample, Random random)
    {
        var bytes = sample;
        for (var left = 1 << random.Next(4); left > 0 && bytes.Length > 0; left--)
        {
            var at = random.Next(bytes.Length);
            var end = Math.Min(bytes.Length, at + 1 + random.Next(1 << random.Next(7)));
            var edge = Edges[random.Next(Edges.Length)];
            var from = random.Next(bytes.Length - (end - at) + 1);
            bytes = random.Next(16) switch
            {
                < 4 => Overwrite(bytes, at, [(byte)(bytes[at] ^ (1 << random.Next(8)))]),
                < 8 => Overwrite(bytes, random.Next(2) == 0 ? at : at & ~3, edge),
                < 10 => Overwrite(bytes, at, bytes[from..(from + end - at)]),
                < 12 => [.. bytes[..at], .. bytes[end..]],
                12 => [.. bytes[..at], .. edge, .. bytes[at..]],
                13 => [.. bytes[..at], .. bytes[from..(from + end - at)], .. bytes[at..]],
                14 =>
                [
                    .. bytes[..at],
                    .. Enumerable.Repeat(bytes[at..end], 1 << random.Next(15)).SelectMany(part => part),
                    .. bytes[at..],
                ],
                _ => bytes[..at],
            };
        }

        return bytes;
    }

    private static byte[] Overwrite(byte[] bytes, int at, byte[] with) =>
        [.. bytes[..at], .. with, .. bytes[Math.Min(bytes.Length, at + with.Length)..]];

    // Damage to the packed bytes would only ever reach the decompressor.
    private static byte[]? TryInsideZip(byte[] sample, Random random)
    {
        try
        {
            using var source = new ZipArchive(new MemoryStream(sample));
            using var output = new MemoryStream();
            using (var target = new ZipArchive(output, ZipArchiveMode.Create, leaveOpen: true))
            {
                var chosen = random.Next(source.Entries.Count);
                foreach (var (at, entry) in source.Entries.Index())
                {
                    if (entry.Length > 1 << 20)
                    {
                        return null;
                    }

                    using var content = new MemoryStream();
                    using (var packed = entry.Open())
                    {
                        packed.CopyTo(content);
                    }

                    var level =
                        entry.CompressedLength < entry.Length
                            ? CompressionLevel.Fastest
                            : CompressionLevel.NoCompression;
                    using var written = target.CreateEntry(entry.FullName, level).Open();
                    written.Write(at == chosen ? Damage(content.ToArray(), random) : content.ToArray());
                }
            }

            return output.ToArray();
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException or ArgumentException)
        {
            // Some samples are damaged on purpose.
            return null;
        }
    }
}
