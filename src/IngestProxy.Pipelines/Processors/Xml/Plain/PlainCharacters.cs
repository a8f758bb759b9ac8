using System.Globalization;
using System.Numerics;
using System.Runtime.Intrinsics;
using System.Text;
using System.Text.Unicode;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors.Xml.Plain;

/// <summary>
/// Turns JSON's escapes and XML's references into UTF-8. Each method returns false for what XML 1.0 does not allow.
/// </summary>
internal static class PlainCharacters
{
    /// <summary>How much longer than its input the output of <see cref="TryUnescape"/> must be.</summary>
    public const int SpareBytes = 16;

    /// <summary>
    /// Turns a JSON string into the XML's bytes, with a line feed for each end of a line (XML 1.0, 2.11).
    /// </summary>
    /// <param name="json">The inside of a well-formed JSON string, which has no control character of its own.</param>
    /// <param name="xml">Receives the bytes.</param>
    /// <param name="length">The number of bytes written.</param>
    public static bool TryUnescape(ReadOnlySpan<byte> json, Span<byte> xml, out int length)
    {
        length = 0;
        var followsReturn = false;
        while (true)
        {
            var plainLength = CopyUpToBackslash(json, xml[length..]);
            length += plainLength;
            json = json[plainLength..];
            if (json.IsEmpty)
            {
                return AreXmlCharacters(xml[..length]);
            }

            var (character, escapeLength) = JsonStrings.ReadEscape(json);
            json = json[escapeLength..];
            var isSecondHalfOfCrLf = character == '\n' && followsReturn && plainLength == 0;
            followsReturn = character == '\r';
            if (isSecondHalfOfCrLf)
            {
                continue;
            }

            if (character is '\n' or '\r')
            {
                xml[length++] = (byte)'\n';
            }
            else if (character is '\t' or (>= ' ' and <= '~'))
            {
                xml[length++] = (byte)character;
            }
            else if (TryCompleteRune(character, ref json, out var rune))
            {
                length += rune.EncodeToUtf8(xml[length..]);
            }
            else
            {
                return false;
            }
        }
    }

    /// <summary>Replaces the references to characters and to XML's five entities, in place.</summary>
    public static bool TryResolveReferences(Span<byte> text, out int length)
    {
        length = 0;
        var rest = text;
        while (true)
        {
            var ampersand = rest.IndexOf((byte)'&');
            var plainLength = ampersand < 0 ? rest.Length : ampersand;
            rest[..plainLength].CopyTo(text[length..]);
            length += plainLength;
            rest = rest[plainLength..];
            if (rest.IsEmpty)
            {
                return true;
            }

            var end = rest.IndexOf((byte)';');
            if (end < 0 || !TryLookUpReference(rest[1..end], out var rune))
            {
                return false;
            }

            length += rune.EncodeToUtf8(text[length..]);
            rest = rest[(end + 1)..];
        }
    }

    // XML has an escape every few characters, and the framework's search and copy are slow to start.
    private static int CopyUpToBackslash(ReadOnlySpan<byte> json, Span<byte> xml)
    {
        var count = 0;
        for (; count <= json.Length - SpareBytes; count += SpareBytes)
        {
            var block = Vector128.Create(json[count..]);
            block.CopyTo(xml[count..]);
            var found = Vector128.Equals(block, Vector128.Create((byte)'\\')).ExtractMostSignificantBits();
            if (found != 0)
            {
                return count + BitOperations.TrailingZeroCount(found);
            }
        }

        for (; count < json.Length && json[count] != '\\'; count++)
        {
            xml[count] = json[count];
        }

        return count;
    }

    private static bool AreXmlCharacters(ReadOnlySpan<byte> xml) =>
        Ascii.IsValid(xml) || (Utf8.IsValid(xml) && xml.IndexOf("\uFFFE"u8) < 0 && xml.IndexOf("\uFFFF"u8) < 0);

    private static bool TryCompleteRune(char first, ref ReadOnlySpan<byte> json, out Rune rune)
    {
        if (!char.IsHighSurrogate(first) || json is not [(byte)'\\', ..])
        {
            return Rune.TryCreate(first, out rune) && first >= ' ';
        }

        var (second, length) = JsonStrings.ReadEscape(json);
        json = json[length..];
        return Rune.TryCreate(first, second, out rune);
    }

    private static bool TryLookUpReference(ReadOnlySpan<byte> name, out Rune rune)
    {
        var code = name switch
        {
            [(byte)'#', (byte)'x', .. var digits] => NumberOf(digits, NumberStyles.AllowHexSpecifier),
            [(byte)'#', .. var digits] => NumberOf(digits, NumberStyles.None),
            _ when name.SequenceEqual("amp"u8) => '&',
            _ when name.SequenceEqual("lt"u8) => '<',
            _ when name.SequenceEqual("gt"u8) => '>',
            _ when name.SequenceEqual("quot"u8) => '"',
            _ when name.SequenceEqual("apos"u8) => '\'',
            _ => 0,
        };
        var isXmlCharacter = code is '\t' or '\n' or '\r' or (>= ' ' and not (0xFFFE or 0xFFFF));
        return Rune.TryCreate(code, out rune) && isXmlCharacter;
    }

    private static int NumberOf(ReadOnlySpan<byte> digits, NumberStyles style) =>
        int.TryParse(digits, style, CultureInfo.InvariantCulture, out var number) ? number : 0;
}
