using System.Text;

namespace IngestProxy.Extraction.Tests.Formats.Office;

/// <summary>Spells little-endian bytes, and reads files by their words.</summary>
internal static class Raw
{
    public static byte[] U16(params int[] numbers) =>
        [.. numbers.SelectMany(number => BitConverter.GetBytes((ushort)number))];

    public static byte[] I32(params int[] numbers) => [.. numbers.SelectMany(BitConverter.GetBytes)];

    public static byte[] Wide(string text) => Encoding.Unicode.GetBytes(text);

    public static byte[] Narrow(string text, int codePage = 1252) =>
        CodePagesEncodingProvider.Instance.GetEncoding(codePage)!.GetBytes(text);

    public static byte[] Join(params IEnumerable<byte[]> parts) => [.. parts.SelectMany(part => part)];

    /// <summary>Zeros, but for the given places.</summary>
    public static byte[] Block(int length, params IEnumerable<(int At, byte[] Bytes)> places)
    {
        var block = new byte[length];
        foreach (var (at, bytes) in places)
        {
            bytes.CopyTo(block, at);
        }

        return block;
    }

    /// <summary>A file's text, with one space wherever it has white space.</summary>
    public static string Words(byte[] file, string? password = null) =>
        string.Join(
            ' ',
            Reader
                .Read(file, new ExtractionRequest { Password = password })
                .Text.Split((char[])[], StringSplitOptions.RemoveEmptyEntries)
        );
}
