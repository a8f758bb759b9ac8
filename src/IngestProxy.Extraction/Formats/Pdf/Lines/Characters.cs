using System.Text;

namespace IngestProxy.Extraction.Formats.Pdf.Lines;

/// <summary>What the characters of glyphs are like, and how they are to be written.</summary>
internal static class Characters
{
    /// <summary>
    /// Text as it is searched for: with ligatures taken apart, ideographs for radicals, and plain letters and digits
    /// for Adobe's small capitals and old-style figures. A few controls, which stand for no text, are left out.
    /// </summary>
    public static string Normalize(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return text;
        }

        var plain = new StringBuilder(text.Length);
        foreach (var character in text)
        {
            if (ReplacementOf(character) is { } replacement)
            {
                plain.Append(replacement);
            }
            else
            {
                plain.Append(character);
            }
        }

        return plain.ToString();
    }

    /// <returns>What <see cref="Normalize"/> writes for a character; null if that is the character itself.</returns>
    public static string? ReplacementOf(char character) =>
        character switch
        {
            '\0' or '\u0002' or '\u0003' or '\u0093' or '\u0094' or '\u0096' or '\u0097' or '\u0098' or '\uFFFE' => "",
            < Radicals.First => null,
            <= Radicals.Last => Radicals.IdeographOf(character),
            (>= '\uF730' and <= '\uF739') or (>= '\uF761' and <= '\uF77A') or (>= '\uF7E0' and <= '\uF7FF') => (
                (char)(character - '\uF700')
            ).ToString(),
            'ﬀ' => "ff",
            'ﬁ' => "fi",
            'ﬂ' => "fl",
            'ﬃ' => "ffi",
            'ﬄ' => "ffl",
            'ﬅ' or 'ﬆ' => "st",
            _ => null,
        };

    public static CharacterTraits TraitsOf(char character)
    {
        if (char.IsAsciiLetterOrDigit(character))
        {
            return CharacterTraits.None;
        }

        if (char.IsWhiteSpace(character))
        {
            return CharacterTraits.Blank;
        }

        var isPrivate = character is (>= '\uE000' and <= '\uF8FF') or (>= '\uDB80' and <= '\uDBFF');
        if (isPrivate || char.IsControl(character) || character >= '\uFFFD')
        {
            return CharacterTraits.WithoutMeaning;
        }

        return Diacritics.MarkOf(character) == '\0' ? CharacterTraits.None : CharacterTraits.Accent;
    }

    /// <summary>For a code that nothing explains. It stands for itself, which is right in many an old font.</summary>
    public static CharacterTraits TraitsOfUnmapped(char code) =>
        char.IsWhiteSpace(code) ? CharacterTraits.Blank : CharacterTraits.WithoutMeaning;

    /// <summary>Whether a character is Chinese or Japanese, which are written without spaces.</summary>
    public static bool IsUnspaced(char character) =>
        character
            is (>= '\u3001' and <= '\u9FFF')
                or (>= '\uF900' and <= '\uFAFF')
                or (>= '\uFE10' and <= '\uFE4F')
                or (>= '\uFF01' and <= '\uFF60');

    public static bool IsSetVertically(char character) =>
        IsUnspaced(character) || character is >= '\uAC00' and <= '\uD7A3';
}
