namespace IngestProxy.Extraction.Formats.Pdf.Lines;

/// <summary>Finds the lines that start a paragraph. A pitch is the distance between two baselines, in ems.</summary>
internal static class Paragraphs
{
    // The pitch of single spacing, the widest that is still taken for it, and the widest within any paragraph.
    private const float SinglePitch = 1.2f,
        WidestSinglePitch = 1.6f,
        WidestPitch = 3.2f;

    // What the space between paragraphs adds to the usual pitch at least.
    private const float LeastSpace = 0.24f;

    // The usual pitch is taken from this many pairs of lines.
    private const int MostSamples = 32;

    public static void Mark(Span<TextLine> lines, ReadOnlySpan<char> text)
    {
        if (lines.IsEmpty)
        {
            return;
        }

        var usualPitch = UsualPitch(lines, text);
        lines[0].StartsParagraph = true;
        for (var index = 1; index < lines.Length; index++)
        {
            lines[index].StartsParagraph = StartsParagraph(lines, index, text, usualPitch);
        }
    }

    private static bool StartsParagraph(ReadOnlySpan<TextLine> lines, int index, ReadOnlySpan<char> text, float usual)
    {
        ref readonly var before = ref lines[index - 1];
        ref readonly var line = ref lines[index];
        var pitch = Pitch(before, line);
        if (!AreAlike(before, line) || pitch > WidestPitch)
        {
            return true;
        }

        // The text has gone up, to the next column or cell.
        if (pitch < -SinglePitch / 2)
        {
            return !ContinuesSentence(before, line, text);
        }

        if (pitch < usual + LeastSpace)
        {
            return IsIndented(before, line) && EndsSentence(before, text);
        }

        // A page may have text of two spacings, such as a body and its footnotes.
        return !IsWrapOfPitch(lines, index - 1, pitch, text)
            && !IsWrapOfPitch(lines, index + 1, pitch, text)
            && !(IsWrapOfPitch(lines, index, pitch, text) && IsFull(before, line) && pitch < WidestSinglePitch);
    }

    // The median among lines that seem to be of one paragraph.
    private static float UsualPitch(ReadOnlySpan<TextLine> lines, ReadOnlySpan<char> text)
    {
        Span<float> pitches = stackalloc float[MostSamples];
        var count = 0;
        for (var index = 1; index < lines.Length && count < pitches.Length; index++)
        {
            ref readonly var before = ref lines[index - 1];
            ref readonly var line = ref lines[index];
            var pitch = Pitch(before, line);
            if (pitch is not (> 0.8f and < WidestPitch) || !AreAlike(before, line))
            {
                continue;
            }

            var isSingleSpaced = pitch < WidestSinglePitch && !EndsSentence(before, text);
            if (isSingleSpaced || IsWrap(before, line, text))
            {
                pitches[count++] = pitch;
            }
        }

        pitches[..count].Sort();
        return count == 0 ? SinglePitch : pitches[(count - 1) / 2];
    }

    private static bool IsWrapOfPitch(ReadOnlySpan<TextLine> lines, int index, float pitch, ReadOnlySpan<char> text) =>
        index > 0
        && index < lines.Length
        && Math.Abs(Pitch(lines[index - 1], lines[index]) - pitch) < LeastSpace / 3
        && IsWrap(lines[index - 1], lines[index], text);

    // Whether a sentence goes on in the next line because its own is full.
    private static bool IsWrap(in TextLine before, in TextLine line, ReadOnlySpan<char> text) =>
        ContinuesSentence(before, line, text) && IsFull(before, line);

    private static bool IsFull(in TextLine before, in TextLine line) =>
        before.End - before.Start > 10 * before.Em && before.End > line.End - (5 * line.Em);

    // The first line of a paragraph starts further in than the last of the one before, which is the shorter.
    private static bool IsIndented(in TextLine before, in TextLine line) =>
        (line.Start - before.Start) / line.Em is > 0.7f and < 5 && before.End < line.End - line.Em;

    private static float Pitch(in TextLine before, in TextLine line) => (before.Baseline - line.Baseline) / line.Size;

    private static bool AreAlike(in TextLine before, in TextLine line) =>
        before.Turns == line.Turns && before.Size / line.Size is > 0.86f and < 1.16f;

    private static bool ContinuesSentence(in TextLine before, in TextLine line, ReadOnlySpan<char> text)
    {
        var first = text[line.TextStart];
        return char.IsLetter(first) && !char.IsUpper(first) && !EndsSentence(before, text);
    }

    private static bool EndsSentence(in TextLine line, ReadOnlySpan<char> text) =>
        text.Slice(line.TextStart, line.TextLength).TrimEnd("\"')”’»」")
            is [.., '.' or '!' or '?' or ':' or '。' or '！' or '？' or '؟' or '।'];
}
