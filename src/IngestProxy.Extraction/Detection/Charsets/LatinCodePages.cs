namespace IngestProxy.Extraction.Detection.Charsets;

/// <summary>
/// Tells the code pages for Latin letters apart, where a statistical detector has too few accents to go on: the right
/// one spells the text with the alphabet of a single language, and puts no symbol inside a word.
/// </summary>
internal static class LatinCodePages
{
    private const string InWordSymbols = "’‘“”„´·–—…«»\u00A0\u00AD";
    private const string BetweenWordSymbols = InWordSymbols + "€£¥¢¤§©®™°±×÷¼½¾²³¹•¡¿ªºµ¶†‰‚‹›";

    private static readonly string[] Western =
    [
        "àâæçéèêëîïôœùûüÿ",
        "äöüßé",
        "áéíóúñü",
        "áâãàçéêíóôõúü",
        "àèéìòù",
        "åäöæøé",
        "àçèéíïòóúü",
    ];
    private static readonly string[] Central =
    [
        "ąćęłńóśźż",
        "áčďéěíňóřšťúůýž",
        "áäčďéíĺľňóôŕšťúýž",
        "áéíóöőúüű",
        "čćđšž",
        "ăâîşţ",
    ];

    // The likeliest code page comes first.
    private static readonly (int CodePage, string[] Alphabets)[] Candidates =
    [
        (Charset.Windows1252, Western),
        (1254, ["çğıİöşüâî"]),
        (Charset.Windows1252, ["áðéíóúýþæö", "äöõüšž"]),
        (1250, Central),
        (28592, Central),
        (Charset.Latin9, Western),
        (1257, ["ąčęėįšųūž", "āčēģīķļņšūž"]),
        (10000, Western),
        (850, Western),
    ];

    /// <summary>
    /// Whether the bytes above ASCII are the odd letter of a word, and not whole words as in other scripts.
    /// </summary>
    public static bool LooksLatin(ReadOnlySpan<byte> sample)
    {
        const int MaxPercentAboveAscii = 45;
        var aboveAscii = 0;
        var letters = 0;
        var aboveAsciiInWord = 0;
        var wordLength = 0;
        for (var at = 0; at <= sample.Length; at++)
        {
            if (at < sample.Length && sample[at] >= 'A')
            {
                wordLength++;
                aboveAsciiInWord += sample[at] >> 7;
                continue;
            }

            if (aboveAsciiInWord > 0 && wordLength > 3)
            {
                aboveAscii += aboveAsciiInWord;
                letters += wordLength;
            }

            aboveAsciiInWord = 0;
            wordLength = 0;
        }

        return aboveAscii * 100 <= letters * MaxPercentAboveAscii;
    }

    /// <returns>Null if no single language fits, as in a text of several.</returns>
    public static int? Detect(ReadOnlySpan<byte> sample)
    {
        foreach (var (codePage, alphabets) in Candidates)
        {
            var text = Charset.Of(codePage).Encoding.GetString(sample);
            if (Array.Exists(alphabets, alphabet => IsSpelledWith(text, alphabet)))
            {
                return codePage;
            }
        }

        return null;
    }

    private static bool IsSpelledWith(ReadOnlySpan<char> text, string alphabet)
    {
        var fitting = 0;
        var foreign = 0;
        for (var at = 0; at < text.Length; at++)
        {
            var character = text[at];
            if (char.IsAscii(character))
            {
                continue;
            }

            var followsLetter = at > 0 && char.IsLetter(text[at - 1]);
            var inWord = followsLetter && at + 1 < text.Length && char.IsLetter(text[at + 1]);
            var capitalInWord = char.IsUpper(character) && followsLetter && char.IsLower(text[at - 1]);
            var isLetter = alphabet.Contains(character) || alphabet.Contains(char.ToLowerInvariant(character));
            var allowedSymbols = inWord ? InWordSymbols : BetweenWordSymbols;
            if ((isLetter && !capitalInWord) || allowedSymbols.Contains(character))
            {
                fitting++;
            }
            else
            {
                foreign++;
            }
        }

        // One character in fifty may be foreign, as in a name from another language.
        return foreign * 50 <= fitting;
    }
}
