using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace IngestProxy.Commands.Disk;

/// <summary>
/// A name on disk need not be Unicode. In memory, a byte that is not UTF-8 is kept as the lone surrogate U+DC00 plus
/// that byte, which no valid name decodes to.
/// </summary>
internal static partial class DiskNames
{
    private const int RawByte = 0xDC00;

    public static string FromBytes(ReadOnlySpan<byte> bytes)
    {
        var name = new StringBuilder(bytes.Length);
        while (!bytes.IsEmpty)
        {
            var valid = Rune.DecodeFromUtf8(bytes, out var rune, out var length) == OperationStatus.Done;
            _ = valid ? name.Append(char.ConvertFromUtf32(rune.Value)) : name.Append((char)(RawByte + bytes[0]));
            bytes = bytes[(valid ? length : 1)..];
        }

        return name.ToString();
    }

    /// <summary>The bytes, with the zero that ends them for the C library.</summary>
    public static byte[] ToBytes(string name)
    {
        // Text and raw bytes alternate.
        var parts = SafeText.LoneSurrogate().Split(name);
        return [.. parts.SelectMany((part, at) => at % 2 == 0 ? Encoding.UTF8.GetBytes(part) : [(byte)part[0]]), 0];
    }

    /// <summary>Valid Unicode from which <see cref="FromKey"/> gets the very name back.</summary>
    public static string ToKey(string name) =>
        SafeText
            .LoneSurrogate()
            .Replace(name.Replace("%", "%0025", StringComparison.Ordinal), unit => $"%{(int)unit.ValueSpan[0]:X4}");

    public static string FromKey(string key) =>
        Escape()
            .Replace(key, escape =>
                $"{(char)int.Parse(escape.ValueSpan[1..], NumberStyles.HexNumber, CultureInfo.InvariantCulture)}"
            );

    [GeneratedRegex("%[0-9A-F]{4}")]
    private static partial Regex Escape();
}
