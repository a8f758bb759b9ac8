using System.Globalization;

namespace IngestProxy.Extraction.Formats.Pdf.Fonts;

/// <summary>The characters that the names of glyphs stand for, by the Adobe Glyph List Specification.</summary>
internal static unsafe class GlyphNames
{
    // Lines such as "Aacute 00C1" in the order of their bytes. They are searched where they lie, so nothing is built at the start.
    private static readonly UnmanagedMemoryStream List =
        (UnmanagedMemoryStream)typeof(GlyphNames).Assembly.GetManifestResourceStream("glyph-names.txt")!;

    /// <returns>NUL for a name that means nothing, and -1 for a character that takes two units.</returns>
    public static int CharacterOf(ReadOnlySpan<char> name)
    {
        // What follows a full stop names a variant, as in "a.sc".
        if (name.IndexOf('.') is > 0 and var stop) name = name[..stop];
        if (name is [var letter] && char.IsAsciiLetter(letter)) return letter;

        var digits = name is ['u', 'n', 'i', _, _, _, _] ? name[3..] : name is ['u', ..] and { Length: >= 5 and <= 7 } ? name[1..] : [];
        var isNumber = !digits.IsEmpty;
        foreach (var digit in digits) isNumber &= char.IsAsciiHexDigitUpper(digit);
        if (!isNumber) return Find(name);
        return int.Parse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture) is <= char.MaxValue and var code ? code : -1;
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
            while (same < name.Length && same < listed.Length && name[same] == listed[same]) same++;
            var order = same < name.Length && same < listed.Length ? name[same] - listed[same] : name.Length - listed.Length;
            if (order == 0) return int.Parse(line.Slice(same + 1, Digits), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);
            lines = order < 0 ? lines[..start] : lines[(start + line.Length + 1)..];
        }

        return 0;
    }
}
