using System.Buffers;
using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text;
using System.Text.Unicode;

namespace IngestProxy.Pipelines.Values;

/// <summary>
/// Escapes and unescapes the inside of JSON strings. Unlike System.Text.Json, and like the cluster, it lets a lone
/// surrogate through.
/// </summary>
internal static class JsonStrings
{
    private const int BlockSize = 16;
    private const int MaxPooledLength = 256 << 10;

    private static readonly SearchValues<char> MustBeEscaped = SearchValues.Create([
        .. Enumerable.Range(0, ' ').Select(c => (char)c),
        '"',
        '\\',
    ]);

    public static string Unescape(ReadOnlySpan<byte> json)
    {
        if (!json.Contains((byte)'\\'))
        {
            return Encoding.UTF8.GetString(json);
        }

        // The pool would round a large buffer up, and keep it.
        if (json.Length > MaxPooledLength)
        {
            return string.Create(CountChars(json), json, static (text, escaped) => Unescape(escaped, text));
        }

        var chars = ArrayPool<char>.Shared.Rent(json.Length);
        var text = new string(chars, 0, Unescape(json, chars));
        ArrayPool<char>.Shared.Return(chars);
        return text;
    }

    private static int Unescape(ReadOnlySpan<byte> json, Span<char> chars)
    {
        var count = 0;
        while (true)
        {
            count += WidenAscii(ref json, chars[count..]);
            if (json is not [(byte)'\\', ..])
            {
                var escape = json.IndexOf((byte)'\\');
                var run = escape < 0 ? json.Length : escape;
                count += Encoding.UTF8.GetChars(json[..run], chars[count..]);
                json = json[run..];
            }

            if (json.IsEmpty)
            {
                break;
            }

            var (character, length) = ReadEscape(json);
            chars[count++] = character;
            json = json[length..];
        }

        return count;
    }

    public static int CountChars(ReadOnlySpan<byte> json)
    {
        var count = 0;
        var escape = json.IndexOf((byte)'\\');
        while (escape >= 0)
        {
            count += Encoding.UTF8.GetCharCount(json[..escape]) + 1;
            json = json[(escape + ReadEscape(json[escape..]).Length)..];
            escape = json.IndexOf((byte)'\\');
        }

        return count + Encoding.UTF8.GetCharCount(json);
    }

    /// <param name="json">JSON that starts with the backslash of a well-formed escape.</param>
    public static (char Character, int Length) ReadEscape(ReadOnlySpan<byte> json) =>
        (char)json[1] switch
        {
            'u' => (
                (char)ushort.Parse(json.Slice(2, 4), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture),
                6
            ),
            'n' => ('\n', 2),
            'r' => ('\r', 2),
            't' => ('\t', 2),
            'b' => ('\b', 2),
            'f' => ('\f', 2),
            var itself => (itself, 2),
        };

    /// <summary>Writes UTF-8, with only what JSON demands escaped.</summary>
    public static void Escape(ReadOnlySpan<char> text, IBufferWriter<byte> output)
    {
        while (!text.IsEmpty)
        {
            output.Advance(NarrowAscii(ref text, output.GetSpan()));
            var special = text.IndexOfAny(MustBeEscaped);
            WriteUnescaped(special < 0 ? text : text[..special], output);
            if (special < 0)
            {
                return;
            }

            WriteEscape(text[special], output);
            text = text[(special + 1)..];
        }
    }

    // XML and a sheet's text have an escape every few characters, and the framework's routines are slow to start. This
    // method and NarrowAscii copy plain ASCII a block at a time, and leave the rest to their callers.
    private static int WidenAscii(ref ReadOnlySpan<byte> json, Span<char> destination)
    {
        var units = MemoryMarshal.Cast<char, ushort>(destination);
        var count = 0;
        var lastStart = Math.Min(json.Length, destination.Length) - BlockSize;
        for (var plain = BlockSize; plain == BlockSize && count <= lastStart; count += plain)
        {
            var block = Vector128.Create(json[count..]);
            Vector128.WidenLower(block).CopyTo(units[count..]);
            Vector128.WidenUpper(block).CopyTo(units[(count + (BlockSize / 2))..]);
            plain = CountBeforeHighBit(block | Vector128.Equals(block, Vector128.Create((byte)'\\')));
        }

        json = json[count..];
        return count;
    }

    private static int NarrowAscii(ref ReadOnlySpan<char> text, Span<byte> destination)
    {
        var units = MemoryMarshal.Cast<char, ushort>(text);
        var read = 0;
        var written = 0;
        while (read <= units.Length - BlockSize && written < destination.Length - BlockSize)
        {
            var block = Vector128.NarrowWithSaturation(
                Vector128.Create(units[read..]),
                Vector128.Create(units[(read + (BlockSize / 2))..])
            );
            block.CopyTo(destination[written..]);
            var plain = CountBeforeHighBit(
                block
                    | Vector128.LessThan(block, Vector128.Create((byte)' '))
                    | Vector128.Equals(block, Vector128.Create((byte)'"'))
                    | Vector128.Equals(block, Vector128.Create((byte)'\\'))
            );
            read += plain;
            written += plain;
            if (plain == BlockSize)
            {
                continue;
            }

            if (text[read] is not ('\t' or '\n'))
            {
                break;
            }

            destination[written++] = (byte)'\\';
            destination[written++] = text[read++] == '\t' ? (byte)'t' : (byte)'n';
        }

        text = text[read..];
        return written;
    }

    // How many bytes come before the first whose high bit is set.
    private static int CountBeforeHighBit(Vector128<byte> marks) =>
        BitOperations.TrailingZeroCount(marks.ExtractMostSignificantBits() | (1u << BlockSize));

    private static void WriteUnescaped(ReadOnlySpan<char> text, IBufferWriter<byte> output)
    {
        const int LongestCharacter = 4;
        while (!text.IsEmpty)
        {
            var status = Utf8.FromUtf16(
                text,
                output.GetSpan(LongestCharacter),
                out var read,
                out var written,
                replaceInvalidSequences: false
            );
            output.Advance(written);
            if (status == OperationStatus.InvalidData)
            {
                WriteEscape(text[read++], output); // A lone surrogate has no UTF-8.
            }

            text = text[read..];
        }
    }

    private static void WriteEscape(char character, IBufferWriter<byte> output) =>
        output.Write(
            character switch
            {
                '\n' => "\\n"u8,
                '\r' => "\\r"u8,
                '\t' => "\\t"u8,
                '\b' => "\\b"u8,
                '\f' => "\\f"u8,
                '"' => "\\\""u8,
                '\\' => "\\\\"u8,
                _ => Encoding.ASCII.GetBytes($"\\u{(int)character:X4}"),
            }
        );
}
