using System.Buffers.Binary;
using static IngestProxy.Benchmarks.Documents.Bytes;

namespace IngestProxy.Benchmarks.Documents;

/// <summary>A font to embed, so that a reader has one to load, as in a real PDF. Its glyphs are blots.</summary>
internal static class TrueTypeSubset
{
    /// <summary>
    /// Glyph 0 is for missing characters, and the others follow <paramref name="characters"/>, which must be sorted.
    /// </summary>
    public static byte[] Write(string characters, Func<char, int> width, Random random)
    {
        var glyphs = ('\0' + characters)
            .Select(character => character == ' ' ? [] : Glyph(width(character), random))
            .ToArray();
        var end = 0;
        (string Tag, byte[] Data)[] tables =
        [
            ("cmap", CharacterMap(characters)),
            ("glyf", [.. glyphs.SelectMany(glyph => glyph)]),
            (
                "head",
                [
                    .. Longs(0x10000, 0x10000, 0, 0x5F0F3CF5),
                    .. Shorts(3, 1000),
                    .. new byte[20],
                    .. Shorts(1000, 700, 0, 8, 2, 1, 0),
                ]
            ),
            ("hhea", [.. Shorts(1, 0, 900, -210, 0, 1000, 0, 0, 1000, 1), .. new byte[14], .. Shorts(glyphs.Length)]),
            ("hmtx", Shorts(('\0' + characters).SelectMany(character => new[] { width(character), 20 }))),
            ("loca", Longs([0, .. glyphs.Select(glyph => end += glyph.Length)])),
            ("maxp", [.. Shorts(1, 0, glyphs.Length, 48, 1, 0, 0, 2), .. new byte[16]]),
            ("name", [.. Shorts(0, 1, 18, 3, 1, 0x409, 6, 8, 0), .. Shorts("Blot".Select(letter => (int)letter))]),
            ("post", [.. Shorts(3, 0), .. new byte[28]]),
        ];

        List<byte> directory = [.. Shorts(1, 0, tables.Length, 128, 3, 16)],
            body = [];
        foreach (var (tag, data) in tables)
        {
            byte[] padded = [.. data, .. new byte[-data.Length & 3]];
            var sum = padded.Chunk(4).Aggregate(0, (total, word) => total + BinaryPrimitives.ReadInt32BigEndian(word));
            directory.AddRange([.. Latin1(tag), .. Longs(sum, 12 + (16 * tables.Length) + body.Count, data.Length)]);
            body.AddRange(padded);
        }

        return [.. directory, .. body];
    }

    // Format 4, with a segment for each character and the one that must end the list.
    private static byte[] CharacterMap(string characters)
    {
        int[] codes = [.. characters.Select(character => (int)character), 0xFFFF];
        var log = int.Log2(codes.Length);
        return Shorts([
            0,
            1,
            3,
            1,
            0,
            12,
            4,
            16 + (8 * codes.Length),
            0,
            2 * codes.Length,
            2 << log,
            log,
            (2 * codes.Length) - (2 << log),
            .. codes,
            0,
            .. codes,
            .. codes.Select((code, index) => ((index + 1) % codes.Length) - code),
            .. new int[codes.Length],
        ]);
    }

    private static byte[] Glyph(int width, Random random)
    {
        var points = 4 * random.Next(5, 13);
        IEnumerable<int> Steps(int low, int high, Func<double, double> wave)
        {
            var places = Enumerable
                .Range(0, points)
                .Select(point =>
                    (int)(
                        low + ((high - low) * (1 + (wave(Math.Tau * point / points) * random.Next(80, 100) / 100)) / 2)
                    )
                )
                .ToArray();
            return places.Zip([0, .. places], (place, before) => place - before);
        }

        return
        [
            .. Shorts(1, 20, 0, width - 20, 700, points - 1, 0),
            .. Enumerable.Repeat((byte)1, points),
            .. Shorts([.. Steps(20, width - 20, Math.Sin), .. Steps(0, 700, Math.Cos)]),
        ];
    }
}
