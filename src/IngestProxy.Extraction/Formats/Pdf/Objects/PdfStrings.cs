using System.Text;

namespace IngestProxy.Extraction.Formats.Pdf.Objects;

/// <summary>Strings: their two notations (ISO 32000-1, 7.3.4) and the text that their bytes stand for (7.9.2.2).</summary>
internal static class PdfStrings
{
    // Annex D.2: where PDFDocEncoding differs from Latin-1.
    private const string From0x18 = "˘ˇˆ˙˝˛˚˜";
    private const string From0x80 = "•†‡…—–ƒ⁄‹›−‰„“”‘’‚™ﬁﬂŁŒŠŸŽıłœšž\uFFFD€";

    /// <summary>The text of a string or a name; null for anything else.</summary>
    public static string? TextOf(object? value) => value is byte[] bytes ? Decode(bytes).TrimEnd('\0') : value as string;

    /// <param name="source">What follows the opening parenthesis.</param>
    public static (byte[] Value, int Length) ReadLiteral(ReadOnlySpan<byte> source)
    {
        var value = new List<byte>();
        var (at, open) = (0, 1);
        while (at < source.Length)
        {
            var next = source[at++];
            open += next == '(' ? 1 : next == ')' ? -1 : 0;
            if (open == 0) break;
            if (next != '\\') value.Add(next);
            else if (at < source.Length && ReadEscape(source, ref at) is { } escaped) value.Add((byte)escaped);
        }

        return ([.. value], at);
    }

    /// <param name="source">What follows the opening angle bracket.</param>
    public static (byte[] Value, int Length) ReadHex(ReadOnlySpan<byte> source)
    {
        var length = source.IndexOf((byte)'>') is >= 0 and var end ? end + 1 : source.Length;
        var digits = new StringBuilder();
        foreach (var next in source[..length])
        {
            if (char.IsAsciiHexDigit((char)next)) digits.Append((char)next);
        }

        return (Convert.FromHexString(digits.Append('0', digits.Length % 2).ToString()), length);
    }

    private static int? ReadEscape(ReadOnlySpan<byte> source, ref int at)
    {
        var first = (char)source[at++];
        if (first is >= '0' and <= '7')
        {
            var code = first - '0';
            for (var end = Math.Min(at + 2, source.Length); at < end && source[at] - '0' is >= 0 and <= 7; at++)
            {
                code = (code * 8) + source[at] - '0';
            }

            return code & 0xFF;
        }

        if (first == '\r' && source[at..].StartsWith((byte)'\n')) at++;
        return first switch { 'n' => '\n', 'r' => '\r', 't' => '\t', 'b' => '\b', 'f' => '\f', '\r' or '\n' => null, _ => first };
    }

    private static string Decode(byte[] bytes) => bytes switch
    {
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode.GetString(bytes.AsSpan(2)),
        [0xFF, 0xFE, ..] => Encoding.Unicode.GetString(bytes.AsSpan(2)),
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8.GetString(bytes.AsSpan(3)),

        // Many writers put UTF-8 without its mark. In PDFDocEncoding such bytes would spell nothing.
        _ when System.Text.Unicode.Utf8.IsValid(bytes) && !bytes.AsSpan().ContainsAnyInRange((byte)0x18, (byte)0x1F) =>
            Encoding.UTF8.GetString(bytes),
        _ => new string(Array.ConvertAll(bytes, FromPdfDocEncoding)),
    };

    private static char FromPdfDocEncoding(byte code) => code switch
    {
        >= 0x18 and <= 0x1F => From0x18[code - 0x18],
        >= 0x80 and <= 0xA0 => From0x80[code - 0x80],
        _ => (char)code,
    };
}
