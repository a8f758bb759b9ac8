namespace IngestProxy.Extraction.Languages;

/// <summary>The writing systems that tell something of a text's language.</summary>
internal static class Scripts
{
    public const int None = -1;
    private const int Latin = 0;

    // The blocks are sorted. A script without a code serves several languages, which the table of n-grams tells apart.
    private static readonly (char First, char Last, string Name, string? Code)[] Blocks =
    [
        ('A', '\u024F', "Latin", null),
        ('\u0250', '\u02AF', "Latin", null),
        ('\u0370', '\u03FF', "Greek", "el"),
        ('\u0400', '\u052F', "Cyrillic", null),
        ('\u0530', '\u058F', "Armenian", "hy"),
        ('\u0590', '\u05FF', "Hebrew", "he"),
        ('\u0600', '\u06FF', "Arabic", null),
        ('\u0780', '\u07BF', "Thaana", "dv"),
        ('\u0900', '\u097F', "Devanagari", null),
        ('\u0980', '\u09FF', "Bengali", "bn"),
        ('\u0A00', '\u0A7F', "Gurmukhi", "pa"),
        ('\u0A80', '\u0AFF', "Gujarati", "gu"),
        ('\u0B00', '\u0B7F', "Odia", "or"),
        ('\u0B80', '\u0BFF', "Tamil", "ta"),
        ('\u0C00', '\u0C7F', "Telugu", "te"),
        ('\u0C80', '\u0CFF', "Kannada", "kn"),
        ('\u0D00', '\u0D7F', "Malayalam", "ml"),
        ('\u0D80', '\u0DFF', "Sinhala", "si"),
        ('\u0E00', '\u0E7F', "Thai", "th"),
        ('\u0E80', '\u0EFF', "Lao", "lo"),
        ('\u1000', '\u109F', "Myanmar", "my"),
        ('\u10A0', '\u10FF', "Georgian", "ka"),
        ('\u1100', '\u11FF', "Hangul", "ko"),
        ('\u1200', '\u139F', "Ethiopic", null),
        ('\u1780', '\u17FF', "Khmer", "km"),
        ('\u1E00', '\u1EFF', "Latin", null),
        ('\u1F00', '\u1FFF', "Greek", "el"),
        ('\u3040', '\u30FF', "Kana", "ja"),
        ('\u3400', '\u9FFF', "Han", "zh"),
        ('\uAC00', '\uD7AF', "Hangul", "ko"),
        ('\uF900', '\uFAFF', "Han", "zh"),
        ('\uFF66', '\uFF9F', "Kana", "ja"),
    ];

    // A script's number is the index of its first block.
    private static readonly int[] ScriptOfBlock = Array.ConvertAll(Blocks, block =>
        Array.FindIndex(Blocks, first => first.Name == block.Name)
    );

    public static int Count => Blocks.Length;

    public static int Han { get; } = Of('中');

    public static int Kana { get; } = Of('あ');

    public static int Hangul { get; } = Of('한');

    /// <returns>
    /// The letter's script; <see cref="None"/> for what is no letter, or a letter of a script that is not listed.
    /// </returns>
    public static int Of(char letter)
    {
        if (char.IsAscii(letter))
        {
            return char.IsAsciiLetter(letter) ? Latin : None;
        }

        if (!char.IsLetter(letter))
        {
            return None;
        }

        for (var at = 0; at < Blocks.Length && letter >= Blocks[at].First; at++)
        {
            if (letter <= Blocks[at].Last)
            {
                return ScriptOfBlock[at];
            }
        }

        return None;
    }

    /// <summary>The one language that a script is taken for; null if there are several.</summary>
    public static string? LanguageOf(int script, ReadOnlySpan<char> text) =>
        Blocks[script].Code switch
        {
            // Assamese and Yiddish have letters and spellings of their own.
            "bn" when text.ContainsAny('\u09F0', '\u09F1') => "as",
            "he" when text.ContainsAny("\u05F0\u05F1\u05F2\uFB2E\uFB2F") || (text.Count('\u05E2') * 10 > text.Length) =>
                "yi",
            var code => code,
        };
}
