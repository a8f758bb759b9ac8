using System.IO.Compression;
using System.Text;

namespace IngestProxy.Benchmarks.Documents;

/// <summary>The pieces of binary formats. Numbers are big-endian.</summary>
internal static class Bytes
{
    public static byte[] Shorts(params IEnumerable<int> values) =>
        [.. values.SelectMany(value => new[] { (byte)(value >> 8), (byte)value })];

    public static byte[] Longs(params IEnumerable<int> values) =>
        Shorts(values.SelectMany(value => new[] { value >> 16, value }));

    public static byte[] Latin1(string text) => Encoding.Latin1.GetBytes(text);

    public static byte[] Deflate(byte[] data)
    {
        var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal))
        {
            zlib.Write(data);
        }

        return packed.ToArray();
    }
}
