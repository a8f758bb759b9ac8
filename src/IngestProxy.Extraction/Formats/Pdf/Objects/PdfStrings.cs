using System.Runtime.CompilerServices;
using System.Text;

namespace IngestProxy.Extraction.Formats.Pdf.Objects;

/// <summary>
/// Strings: their two notations (ISO 32000-1, 7.3.4) and the text that their bytes stand for (7.9.2.2).
/// </summary>
internal static class PdfStrings
{
    // Annex D.2: where PDFDocEncoding differs from Latin-1.
    private const string From0x18 = "˘ˇˆ˙˝˛˚˜";
    private const string From0x80 = "•†‡…—–ƒ⁄‹›−‰„“”‘’‚™ﬁﬂŁŒŠŸŽıłœšž\uFFFD€";

    /// <summary>The text of a string or a name; null for anything else.</summary>
    public static string? TextOf(object? value) =>
        value is byte[] bytes ? Decode(bytes).TrimEnd('\0') : value as string;

    /// <param name="source">What follows the opening parenthesis.</param>
    public static (byte[] Value, int Length) ReadLiteral(ReadOnlySpan<byte> source)
    {
        var value = new byte[LiteralLength(source)];
        var (length, written) = CopyLiteral(source, value);
        return (value[..written], length);
    }

    /// <param name="source">What follows the opening angle bracket.</param>
    public static (byte[] Value, int Length) ReadHex(ReadOnlySpan<byte> source)
    {
        var value = new byte[(HexLength(source) + 1) / 2];
        var (length, written) = CopyHex(source, value);
        return (value[..written], length);
    }

    public static int LiteralLength(ReadOnlySpan<byte> source)
    {
        var at = 0;
        for (var open = 1; open > 0 && at < source.Length; at++)
        {
            if (source[at] == '\\')
            {
                at++;
            }
            else
            {
                open +=
                    source[at] == '(' ? 1
                    : source[at] == ')' ? -1
                    : 0;
            }
        }

        return Math.Min(at, source.Length);
    }

    public static int HexLength(ReadOnlySpan<byte> source) =>
        source.IndexOf((byte)'>') is >= 0 and var end ? end + 1 : source.Length;

    /// <summary>The same as <see cref="ReadLiteral"/>, into a buffer that has room for the string.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (int Length, int Written) CopyLiteral(ReadOnlySpan<byte> source, Span<byte> value)
    {
        var at = 0;
        var open = 1;
        var written = 0;
        while (at < source.Length)
        {
            int next = source[at++];
            if (next == ')' && --open == 0)
            {
                break;
            }

            if (next == '(')
            {
                open++;
            }

            if (next == '\\')
            {
                (next, at) = ReadEscape(source, at);
            }

            if (next >= 0)
            {
                value[written++] = (byte)next;
            }
        }

        return (at, written);
    }

    /// <summary>The same as <see cref="ReadHex"/>, into a buffer that has room for the string.</summary>
    public static (int Length, int Written) CopyHex(ReadOnlySpan<byte> source, Span<byte> value)
    {
        var at = 0;
        for (; at + 1 < source.Length; at += 2)
        {
            var pair = (PdfSyntax.HexDigit(source[at]) << 4) | PdfSyntax.HexDigit(source[at + 1]);
            if (pair < 0)
            {
                break;
            }

            value[at >> 1] = (byte)pair;
        }

        // What is left is mostly just the bracket, but there may be white space or half a pair.
        var digits = at;
        while (at < source.Length && source[at++] is not (byte)'>' and var next)
        {
            if (PdfSyntax.HexDigit(next) is not (>= 0 and var digit))
            {
                continue;
            }

            value[digits >> 1] = (byte)((digits & 1) == 0 ? digit << 4 : value[digits >> 1] | digit);
            digits++;
        }

        return (at, (digits + 1) / 2);
    }

    /// <summary>The text by the standard's rules alone.</summary>
    public static string DecodeStrictly(byte[] bytes)
    {
        if (bytes is [0xFE, 0xFF, ..])
        {
            return Encoding.BigEndianUnicode.GetString(bytes.AsSpan(2));
        }

        if (bytes is [0xFF, 0xFE, ..])
        {
            return Encoding.Unicode.GetString(bytes.AsSpan(2));
        }

        if (bytes is [0xEF, 0xBB, 0xBF, ..])
        {
            return Encoding.UTF8.GetString(bytes.AsSpan(3));
        }

        var text = new char[bytes.Length];
        for (var at = 0; at < text.Length; at++)
        {
            text[at] = FromPdfDocEncoding(bytes[at]);
        }

        return new string(text);
    }

    private static char FromPdfDocEncoding(byte code) =>
        code switch
        {
            >= 0x18 and <= 0x1F => From0x18[code - 0x18],
            >= 0x80 and <= 0xA0 => From0x80[code - 0x80],
            _ => (char)code,
        };

    // An escaped end of a line stands for nothing, which is -1.
    private static (int Value, int End) ReadEscape(ReadOnlySpan<byte> source, int at)
    {
        if (at == source.Length)
        {
            return (-1, at);
        }

        var first = (char)source[at++];
        if (first is >= '0' and <= '7')
        {
            var code = first - '0';
            for (var end = Math.Min(at + 2, source.Length); at < end && source[at] - '0' is >= 0 and <= 7; at++)
            {
                code = (code * 8) + source[at] - '0';
            }

            return (code & 0xFF, at);
        }

        if (first == '\r' && source[at..].StartsWith((byte)'\n'))
        {
            at++;
        }

        return (
            first switch
            {
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                'b' => '\b',
                'f' => '\f',
                '\r' or '\n' => -1,
                _ => first,
            },
            at
        );
    }

    // Many writers put UTF-8 without its mark. In PDFDocEncoding such bytes would spell nothing.
    private static string Decode(byte[] bytes) =>
        bytes is not [0xEF, 0xBB, 0xBF, ..]
        && System.Text.Unicode.Utf8.IsValid(bytes)
        && !bytes.AsSpan().ContainsAnyInRange((byte)0x18, (byte)0x1F)
            ? Encoding.UTF8.GetString(bytes)
            : DecodeStrictly(bytes);
}
