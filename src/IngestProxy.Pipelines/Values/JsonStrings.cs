using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace IngestProxy.Pipelines.Values;

/// <summary>The inside of JSON strings. Unlike System.Text.Json, and like the cluster, this lets a lone surrogate through.</summary>
internal static class JsonStrings
{
    private static readonly SearchValues<char> MustBeEscaped =
        SearchValues.Create([.. Enumerable.Range(0, ' ').Select(c => (char)c), '"', '\\']);

    public static string Unescape(ReadOnlySpan<byte> json)
    {
        if (!json.Contains((byte)'\\')) return Encoding.UTF8.GetString(json);

        var chars = ArrayPool<char>.Shared.Rent(json.Length);
        var count = 0;
        for (int escape; (escape = json.IndexOf((byte)'\\')) >= 0;)
        {
            count += Encoding.UTF8.GetChars(json[..escape], chars.AsSpan(count));
            (chars[count++], var length) = ReadEscape(json[escape..]);
            json = json[(escape + length)..];
        }

        count += Encoding.UTF8.GetChars(json, chars.AsSpan(count));
        var text = new string(chars, 0, count);
        ArrayPool<char>.Shared.Return(chars);
        return text;
    }

    public static int CountChars(ReadOnlySpan<byte> json)
    {
        var count = 0;
        for (int escape; (escape = json.IndexOf((byte)'\\')) >= 0; json = json[(escape + ReadEscape(json[escape..]).Length)..])
        {
            count += Encoding.UTF8.GetCharCount(json[..escape]) + 1;
        }

        return count + Encoding.UTF8.GetCharCount(json);
    }

    /// <param name="json">Starts with the backslash of a well-formed escape.</param>
    public static (char Character, int Length) ReadEscape(ReadOnlySpan<byte> json) => (char)json[1] switch
    {
        'u' => ((char)ushort.Parse(json.Slice(2, 4), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture), 6),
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
            var special = text.IndexOfAny(MustBeEscaped);
            WritePlain(special < 0 ? text : text[..special], output);
            if (special < 0) return;
            WriteEscape(text[special], output);
            text = text[(special + 1)..];
        }
    }

    private static void WritePlain(ReadOnlySpan<char> text, IBufferWriter<byte> output)
    {
        const int LongestCharacter = 4;
        while (!text.IsEmpty)
        {
            var status =
                Utf8.FromUtf16(text, output.GetSpan(LongestCharacter), out var read, out var written, replaceInvalidSequences: false);
            output.Advance(written);
            if (status == OperationStatus.InvalidData) WriteEscape(text[read++], output);
            text = text[read..];
        }
    }

    private static void WriteEscape(char character, IBufferWriter<byte> output) => output.Write(character switch
    {
        '\n' => "\\n"u8,
        '\r' => "\\r"u8,
        '\t' => "\\t"u8,
        '\b' => "\\b"u8,
        '\f' => "\\f"u8,
        '"' => "\\\""u8,
        '\\' => "\\\\"u8,
        _ => Encoding.ASCII.GetBytes($"\\u{(int)character:X4}"),
    });
}
