using System.Globalization;
using System.Text;
using IngestProxy.Extraction.Formats.Pdf.Lines;

namespace IngestProxy.Extraction.Formats.Pdf.Fonts;

/// <summary>The characters that the names of glyphs stand for, by the Adobe Glyph List Specification.</summary>
internal static unsafe class GlyphNames
{
    // No name is longer than this (ISO 32000-1, annex C.2), and so no text.
    private const int LongestText = 127;

    // Lines such as "Aacute 00C1" in the order of their bytes. They are searched where they lie, so nothing is built at
    // the start.
    private static readonly UnmanagedMemoryStream List = (UnmanagedMemoryStream)
        typeof(GlyphNames).Assembly.GetManifestResourceStream("glyph-names.txt")!;

    /// <returns>Empty for a name that means nothing.</returns>
    public static string TextOf(ReadOnlySpan<char> name)
    {
        // What follows a full stop names a variant, as in "a.sc".
        if (name.IndexOf('.') is >= 0 and var stop)
        {
            name = name[..stop];
        }

        // Underscores join the parts of a ligature. A name such as "g_12" is only a number, and does not mean g.
        var text = "";
        foreach (var range in name.Split('_'))
        {
            var part = TextOfPart(name[range]);
            if (part is "" || text.Length > LongestText)
            {
                return "";
            }

            text += part;
        }

        return text;
    }

    private static string TextOfPart(ReadOnlySpan<char> name)
    {
        if (name is [var letter] && char.IsAsciiLetter(letter))
        {
            return new string(letter, 1);
        }

        if (name is "suppress")
        {
            return new string(Diacritics.Stroke, 1);
        }

        if (name is ['u', 'n', 'i', .. var groups] && groups.Length is > 0 and <= LongestText && groups.Length % 4 == 0)
        {
            var text = "";
            for (; !groups.IsEmpty && TextOfNumber(groups[..4]) is { } next; groups = groups[4..])
            {
                text += next;
            }

            if (groups.IsEmpty)
            {
                return text;
            }
        }

        if (name is ['u', .. { Length: >= 4 and <= 6 } digits] && TextOfNumber(digits) is { } single)
        {
            return single;
        }

        return Find(name) is not 0 and var listed ? new string((char)listed, 1) : "";
    }

    private static string? TextOfNumber(ReadOnlySpan<char> digits)
    {
        foreach (var digit in digits)
        {
            if (!char.IsAsciiHexDigitUpper(digit))
            {
                return null;
            }
        }

        var number = int.Parse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);
        return number != 0 && Rune.TryCreate(number, out var rune) ? rune.ToString() : null;
    }

    private static int Find(ReadOnlySpan<char> name)
    {
        const int Digits = 4;
        var lines = new ReadOnlySpan<byte>(List.PositionPointer, (int)List.Length);
        while (!lines.IsEmpty)
        {
            var start = lines[..(lines.Length / 2)].LastIndexOf((byte)'\n') + 1;
            var line = lines.Slice(start, lines[start..].IndexOf((byte)'\n'));
            var listed = line[..line.IndexOf((byte)' ')];
            var same = 0;
            while (same < name.Length && same < listed.Length && name[same] == listed[same])
            {
                same++;
            }

            var order =
                same < name.Length && same < listed.Length ? name[same] - listed[same] : name.Length - listed.Length;
            if (order == 0)
            {
                return int.Parse(
                    line.Slice(same + 1, Digits),
                    NumberStyles.AllowHexSpecifier,
                    CultureInfo.InvariantCulture
                );
            }

            lines = order < 0 ? lines[..start] : lines[(start + line.Length + 1)..];
        }

        return 0;
    }
}
