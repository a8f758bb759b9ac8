using System.Globalization;
using System.Text;

namespace IngestProxy.Extraction.Markup;

/// <summary>Decodes character data: UTF-8, references (XML 1.0, 4.1 and 4.6) and line ends (2.11).</summary>
internal static class XmlText
{
    /// <summary>The most bytes that a reference may have, with room for some leading zeros.</summary>
    public const int LongestReference = 16;

    private const int ShortText = 20;

    /// <summary>
    /// Writes no more characters than <paramref name="text"/> has bytes. An unknown reference stays as it is written.
    /// </summary>
    public static int Decode(ReadOnlySpan<byte> text, Span<char> destination, bool hasReferences = true)
    {
        // Most values and cells are a few plain bytes, for which a search and a decoder cost more to start than to run.
        var count = 0;
        if (text.Length <= ShortText)
        {
            for (; count < text.Length && text[count] is < 0x80 and not ((byte)'&' or (byte)'\r'); count++)
            {
                destination[count] = (char)text[count];
            }

            if (count == text.Length)
            {
                return count;
            }

            text = text[count..];
        }

        var referenceStart = hasReferences ? (byte)'&' : (byte)'\r';
        int next;
        while ((next = text.IndexOfAny((byte)'\r', referenceStart)) >= 0)
        {
            count += Encoding.UTF8.GetChars(text[..next], destination[count..]);
            text = text[next..];
            var (character, length) = text[0] == '&' ? ReadReference(text) : ReadLineEnd(text);
            count += character.EncodeToUtf16(destination[count..]);
            text = text[length..];
        }

        return count + Encoding.UTF8.GetChars(text, destination[count..]);
    }

    /// <summary>
    /// Where to cut text that goes on, so as to split no character, reference, line end or <c>]]&gt;</c>.
    /// </summary>
    public static int SafeCut(ReadOnlySpan<byte> text)
    {
        var tail = text.Length - LongestReference;
        var reference = text[tail..].LastIndexOf((byte)'&');
        if (reference >= 0)
        {
            return tail + reference;
        }

        // Keep back two bytes, which could start a "]]>", and then go back to the first byte of a character.
        var cut = text.Length - 2;
        while (cut > tail && (text[cut] & 0xC0) == 0x80)
        {
            cut--;
        }

        return text[cut - 1] == '\r' ? cut - 1 : cut;
    }

    private static (Rune Character, int Length) ReadLineEnd(ReadOnlySpan<byte> text) =>
        (new Rune('\n'), text.StartsWith("\r\n"u8) ? 2 : 1);

    private static (Rune Character, int Length) ReadReference(ReadOnlySpan<byte> text)
    {
        var end = text[..Math.Min(text.Length, LongestReference)].IndexOf((byte)';');
        var name = end < 0 ? [] : text[1..end];
        int? code = name switch
        {
            [(byte)'#', (byte)'x', .. var digits] => Parse(digits, NumberStyles.AllowHexSpecifier),
            [(byte)'#', .. var digits] => Parse(digits, NumberStyles.None),
            _ when name.SequenceEqual("amp"u8) => '&',
            _ when name.SequenceEqual("lt"u8) => '<',
            _ when name.SequenceEqual("gt"u8) => '>',
            _ when name.SequenceEqual("quot"u8) => '"',
            _ when name.SequenceEqual("apos"u8) => '\'',
            _ => null,
        };
        if (code is null)
        {
            return (new Rune('&'), 1);
        }

        return (Rune.TryCreate(code.Value, out var rune) ? rune : Rune.ReplacementChar, end + 1);
    }

    private static int? Parse(ReadOnlySpan<byte> digits, NumberStyles style) =>
        int.TryParse(digits, style, CultureInfo.InvariantCulture, out var code) ? code : null;
}
