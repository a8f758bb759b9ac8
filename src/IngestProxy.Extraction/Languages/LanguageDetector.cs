namespace IngestProxy.Extraction.Languages;

/// <summary>Names a text's language from a bounded sample. It would rather say nothing than be wrong.</summary>
internal static class LanguageDetector
{
    private const int Windows = 4;
    private const int WindowLength = 400;

    // The least evidence for a script, in letters, and for one of several languages of a script, in trigrams.
    private const int MinLetters = 8;
    private const int MinTrigrams = 12;

    // In the table's sixteenths of a nat: how far the best language must lead, and how much more for each trigram of a
    // long text.
    private const int Lead = 150;
    private const double LeadPerTrigram = 0.4;

    // Names, codes and languages that the table lacks score well below a language's own prose. A longer text strays
    // less.
    private const double MinFit = 0.7;
    private const double MinFitOfLongText = 0.82;
    private const int LongText = 400;

    // A word counts at most this often, or a table's column would outvote the prose beside it.
    private const int MaxRepeatsOfAWord = 3;

    /// <returns>A two-letter code, or null.</returns>
    public static string? Detect(string text) => Judge(text, mustBeSure: true);

    /// <returns>The likeliest code, and English for a text without letters. Null only if there is no text.</returns>
    public static string? Guess(string text) =>
        string.IsNullOrWhiteSpace(text) ? null : Judge(text, mustBeSure: false) ?? "en";

    private static string? Judge(string text, bool mustBeSure)
    {
        Span<char> sample = stackalloc char[Windows * (WindowLength + 1)];
        sample = sample[..TakeSample(text, sample)];
        var script = MainScript(sample, mustBeSure);
        if (script == Scripts.None)
        {
            return null;
        }

        return Scripts.LanguageOf(script, sample) ?? ByNgrams(sample, script, mustBeSure);
    }

    // Samples windows from across the text, since its start is often a title page or a list of names. Only words are
    // kept.
    private static int TakeSample(string text, Span<char> sample)
    {
        const int MaxScanned = 20 * WindowLength;
        var length = 0;
        var at = 0;
        for (var window = 0; window < Windows; window++)
        {
            at = Math.Max(at, (int)((long)text.Length * window / Windows));
            var lastRead = (int)Math.Min(text.Length, (long)at + MaxScanned);
            var full = length + WindowLength;
            for (; at < lastRead && length < full; at++)
            {
                if (char.IsLetter(text[at]))
                {
                    sample[length++] = text[at] == 'İ' ? 'i' : char.ToLowerInvariant(text[at]);
                }
                else if (length > 0 && sample[length - 1] != ' ')
                {
                    sample[length++] = ' ';
                }
            }

            sample[length++] = ' ';
        }

        return length;
    }

    private static int MainScript(ReadOnlySpan<char> sample, bool mustBeSure)
    {
        // One character of Chinese, Japanese or Korean says as much as about three letters.
        const int LettersPerEastAsianCharacter = 3;
        Span<int> letters = stackalloc int[Scripts.Count];
        foreach (var character in sample)
        {
            var script = Scripts.Of(character);
            if (script != Scripts.None)
            {
                var isEastAsian = script == Scripts.Han || script == Scripts.Kana || script == Scripts.Hangul;
                letters[script] += isEastAsian ? LettersPerEastAsianCharacter : 1;
            }
        }

        // Japanese and Korean use Chinese characters too, but Chinese has next to none of theirs.
        var kanaOrHangul = letters[Scripts.Kana] >= letters[Scripts.Hangul] ? Scripts.Kana : Scripts.Hangul;
        if (letters[kanaOrHangul] * 10 >= letters[Scripts.Han])
        {
            letters[kanaOrHangul] += letters[Scripts.Han];
            letters[Scripts.Han] = 0;
        }

        var main = 0;
        var total = 0;
        for (var script = 0; script < letters.Length; script++)
        {
            total += letters[script];
            if (letters[script] > letters[main])
            {
                main = script;
            }
        }

        if (!mustBeSure)
        {
            return letters[main] > 0 ? main : Scripts.None;
        }

        // Without kana, a few characters could as well be a Japanese name or heading.
        var minLetters = main == Scripts.Han ? LettersPerEastAsianCharacter * MinLetters : MinLetters;
        var hasThreeFifths = letters[main] * 5 >= total * 3;
        return letters[main] >= minLetters && hasThreeFifths ? main : Scripts.None;
    }

    private static string? ByNgrams(ReadOnlySpan<char> sample, int script, bool mustBeSure)
    {
        var table = NgramTable.Instance;
        Span<int> shorter = stackalloc int[table.Codes.Count];
        Span<int> trigrams = stackalloc int[table.Codes.Count];
        Span<byte> repeats = stackalloc byte[4096];
        var maxNgrams = 3 * sample.Length;
        var tally = new NgramTally(
            stackalloc long[maxNgrams],
            stackalloc short[maxNgrams],
            stackalloc short[NgramTally.Slots]
        );
        var trigramCount = 0;
        foreach (var range in sample.Split(' '))
        {
            var word = sample[range];
            if (word.IsEmpty || Scripts.Of(word[0]) != script)
            {
                continue;
            }

            ref var seen = ref repeats[(int)(Hash(word) % (uint)repeats.Length)];
            if (seen == MaxRepeatsOfAWord)
            {
                continue;
            }

            seen++;

            AddNgrams(word, ref tally);

            trigramCount += Math.Max(0, word.Length - 2);
        }

        if (mustBeSure && trigramCount < MinTrigrams)
        {
            return null;
        }

        table.Score(tally, shorter, trigrams);
        return Choose(table, shorter, trigrams, trigramCount, mustBeSure);
    }

    // An n-gram is its letters in one number, 16 bits each.
    private static void AddNgrams(scoped ReadOnlySpan<char> word, ref NgramTally tally)
    {
        long letters = 0;
        for (var at = 0; at < word.Length; at++)
        {
            letters = (letters << 16) | word[at];
            tally.Add(letters & 0xFFFF);
            if (at >= 1)
            {
                tally.Add(letters & 0xFFFF_FFFF);
            }

            if (at >= 2)
            {
                tally.Add(letters & 0xFFFF_FFFF_FFFF);
            }
        }
    }

    private static string? Choose(
        NgramTable table,
        ReadOnlySpan<int> shorter,
        ReadOnlySpan<int> trigrams,
        int trigramCount,
        bool mustBeSure
    )
    {
        Span<int> scores = stackalloc int[trigrams.Length];
        var best = 0;
        for (var language = 0; language < scores.Length; language++)
        {
            scores[language] = trigrams[language] + (shorter[language] / 2);
            if (scores[language] > scores[best])
            {
                best = language;
            }
        }

        var code = CodeOf(table, best);
        if (!mustBeSure)
        {
            return code;
        }

        var requiredLead = Lead + (LeadPerTrigram * trigramCount);
        for (var other = 0; other < scores.Length; other++)
        {
            if (scores[best] - scores[other] < requiredLead && CodeOf(table, other) != code)
            {
                return null;
            }
        }

        var minFit = double.Lerp(MinFit, MinFitOfLongText, Math.Min(1.0, (double)trigramCount / LongText));
        return trigrams[best] >= minFit * table.TypicalWeights[best] * trigramCount ? code : null;
    }

    // Elasticsearch calls both written forms of Norwegian "no".
    private static string CodeOf(NgramTable table, int language) =>
        table.Codes[language] is "nb" or "nn" ? "no" : table.Codes[language];

    // Unlike the framework's hash, this one is the same in every process, so that a text always gets the same answer.
    private static uint Hash(ReadOnlySpan<char> word)
    {
        uint hash = 0;
        foreach (var letter in word)
        {
            hash = (hash * 31) + letter;
        }

        return hash;
    }
}
