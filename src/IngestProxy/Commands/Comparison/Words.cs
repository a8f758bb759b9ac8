using System.Globalization;
using System.Text;
using IngestProxy.Extraction.Formats.Pdf.Lines;

namespace IngestProxy.Commands.Comparison;

/// <summary>A text, its words, and where each stands in it.</summary>
internal sealed record PlacedWords(string Text, List<string> Words, List<Range> Places)
{
    public PlacedWords Take(int count) => new(Text, [.. Words.Take(count)], [.. Places.Take(count)]);
}

/// <summary>Cuts a text into the words that are compared: runs of letters and digits, in one case and width.</summary>
internal static class Words
{
    private static readonly string[] Ligatures = ["ff", "fi", "fl", "ffi", "ffl", "st", "st"]; // From U+FB00.

    public static PlacedWords PlacedIn(string text)
    {
        var placed = new PlacedWords(text, [], []);
        var word = new StringBuilder();
        var start = 0;
        var end = 0;
        foreach (var letter in text.EnumerateRunes())
        {
            var at = end;
            end += letter.Utf16SequenceLength;
            if (IsInvisible(letter))
            {
                continue;
            }

            var standsAlone = IsCjk(letter);
            if (!standsAlone && IsPartOfWord(letter, word.Length > 0))
            {
                if (word.Length == 0)
                {
                    start = at;
                }

                AppendFolded(word, letter);
                continue;
            }

            EndWord(at);
            if (standsAlone)
            {
                Add(letter.ToString(), at..end);
            }
        }

        EndWord(text.Length);
        return placed;

        void EndWord(int at)
        {
            if (word.Length > 0)
            {
                Add(word.ToString(), start..at);
            }

            word.Clear();
        }

        void Add(string folded, Range place)
        {
            placed.Words.Add(folded);
            placed.Places.Add(place);
        }
    }

    // Soft hyphens, and marks without width.
    private static bool IsInvisible(Rune letter) =>
        letter.Value is 0xAD or (>= 0x200B and <= 0x200D) or 0x2060 or 0xFEFF;

    // Kana, Han and Hangul. No space says where their words end, so each character counts as one.
    private static bool IsCjk(Rune letter) =>
        Rune.IsLetter(letter)
        && letter.Value
            is (>= 0x3040 and <= 0x30FF)
                or (>= 0x3400 and <= 0x9FFF)
                or (>= 0xAC00 and <= 0xD7AF)
                or (>= 0xF900 and <= 0xFAFF)
                or (>= 0xFF66 and <= 0xFF9F)
                or >= 0x20000;

    private static bool IsPartOfWord(Rune letter, bool followsLetter) =>
        Rune.IsLetter(letter)
        || Rune.IsNumber(letter)
        || (
            followsLetter
            && Rune.GetUnicodeCategory(letter) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark
        );

    // The program carries no ICU, so it cannot normalize. These are the forms in which parsers are known to differ.
    private static void AppendFolded(StringBuilder word, Rune letter)
    {
        if (
            word.Length > 0
            && letter.Value is >= 0x300 and < 0x370
            && Diacritics.Compose(word[^1], (char)letter.Value) is not '\0' and var whole
        )
        {
            word[^1] = whole;
            return;
        }

        var lower = Rune.ToLowerInvariant(letter);
        _ = lower.Value switch
        {
            >= 0xFB00 and <= 0xFB06 => word.Append(Ligatures[lower.Value - 0xFB00]),
            >= 0xFF10 and <= 0xFF5A => word.Append((char)(lower.Value - 0xFF10 + '0')),
            <= char.MaxValue => word.Append((char)lower.Value),
            _ => word.Append(lower.ToString()),
        };
    }
}
