namespace IngestProxy.Extraction.Formats.Pdf.Lines;

/// <summary>Sets a raised mark, such as the number of a footnote, apart from the word that it touches.</summary>
internal static class NoteMarks
{
    // Of the size of the text beside it: how far a mark is raised at least, and how large a letter as a mark may be.
    private const float LeastRise = 0.15f,
        LargestLetter = 0.85f;

    // Shorter stretches of letters are mostly symbols and units, as in x² and km².
    private const int ShortestWord = 3;

    /// <summary>Whether one of two runs is a mark beside the other, and they are two words for that reason.</summary>
    /// <param name="line">The characters of their line.</param>
    /// <param name="at">Where the second run begins in it.</param>
    /// <param name="before">The first run.</param>
    /// <param name="run">The second.</param>
    public static bool AreSeparate(ReadOnlySpan<PlacedCharacter> line, int at, in GlyphRun before, in GlyphRun run)
    {
        if (run.Baseline == before.Baseline)
        {
            return false;
        }

        if (IsRaised(run, before))
        {
            return IsMarkAfter(line[..at], line[at..], run.Size / before.Size);
        }

        return IsRaised(before, run) && char.IsLetterOrDigit(line[at].Value) && IsMarkBefore(line[..at], before.Count);
    }

    private static bool IsRaised(in GlyphRun mark, in GlyphRun text) =>
        mark.Baseline - text.Baseline > LeastRise * text.Size && mark.Size < 1.01f * text.Size;

    private static bool IsMarkAfter(ReadOnlySpan<PlacedCharacter> text, ReadOnlySpan<PlacedCharacter> mark, float scale)
    {
        var last = text[^1].Value;
        var first = mark[0].Value;
        var letters = LettersAtEnd(text);

        // Raised letters after a digit or a capital end an ordinal or an abbreviation, as in 1st and XIXe.
        if (char.IsLetter(first))
        {
            var endsWord = letters >= ShortestWord ? !char.IsUpper(last) : last is '.' or ',' or ';' or ':';
            return endsWord && scale < LargestLetter;
        }

        if (!char.IsDigit(first))
        {
            return false;
        }

        var isSquareOrCube = first is '2' or '3' && !(mark.Length > 1 && char.IsDigit(mark[1].Value) && Touch(mark));
        var isPower = letters == 1 || (letters is > 0 and < ShortestWord && isSquareOrCube);
        return !isPower;
    }

    // A mark comes before a word at the start of a footnote or an address.
    private static bool IsMarkBefore(ReadOnlySpan<PlacedCharacter> text, int markLength)
    {
        var beginsWord = text.Length == markLength || BeginsWord(text[^markLength]);
        return char.IsDigit(text[^1].Value) || (beginsWord && char.IsLetter(text[^1].Value));
    }

    // Counts no further than is needed.
    private static int LettersAtEnd(ReadOnlySpan<PlacedCharacter> text)
    {
        var count = 0;
        while (count < Math.Min(text.Length, ShortestWord) && char.IsLetter(text[^(count + 1)].Value))
        {
            if (BeginsWord(text[^++count]))
            {
                break;
            }
        }

        return count;
    }

    private static bool Touch(ReadOnlySpan<PlacedCharacter> pair) => pair[1].Start - pair[0].End < pair[0].Width / 4;

    private static bool BeginsWord(in PlacedCharacter character) =>
        character.Is(CharacterTraits.AfterSpace | CharacterTraits.AfterGap);
}
