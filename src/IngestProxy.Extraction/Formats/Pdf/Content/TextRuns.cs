namespace IngestProxy.Extraction.Formats.Pdf.Content;

/// <summary>The runs of a page in the order of its content, each turned into text with a space wherever it leaves a gap.</summary>
internal sealed class TextRuns : IDisposable
{
    /// <summary>A glyph this near to the same glyph, among the last <see cref="OverprintReach"/>, is printed over it for bold.</summary>
    public const float OverprintDistance = 70;

    public const int OverprintReach = 7;

    private const int MaxRuns = 1 << 18, MaxCharacters = 1 << 22;

    private TextRun[] _runs = new TextRun[32];
    private char[] _text = [];
    private float[] _offsets = [];

    public int Count { get; private set; }

    /// <summary>The characters of all runs.</summary>
    public int Length { get; private set; }

    public ref readonly TextRun this[int index] => ref _runs[index];

    public ReadOnlySpan<char> TextOf(in TextRun run) => _text.AsSpan(run.Start, run.Length);

    /// <summary>Where the glyph of each character stands.</summary>
    public ReadOnlySpan<float> OffsetsOf(in TextRun run) => _offsets.AsSpan(run.Start, run.Length);

    public void Clear() => (Count, Length) = (0, 0);

    /// <summary>Adds the strings that the scanner holds, and moves past them (ISO 32000-1, 9.4.4).</summary>
    public void Show(ContentScanner operands, ref TextState state, ActualText? replacement, int stream)
    {
        var unit = state.Size * state.HorizontalScale / 1000;
        state.X += operands.Shifts[0] * unit;
        if (operands.StringCount == 0) return;
        if (Count == MaxRuns) throw new PdfDoubtException("too much text");
        if (Count == _runs.Length) Array.Copy(_runs, _runs = new TextRun[4 * Count], Count);

        ref var run = ref _runs[Count];
        run.Font = state.Font ?? throw new PdfDoubtException("text without a font");
        run.Matrix = new Matrix(state.HorizontalScale, 0, 0, 1, state.X, state.LineY + state.Rise)
            .Then(state.TextMatrix).Then(state.Transform);
        (run.Replacement, run.Size, run.Start, run.Stream) = (replacement, state.Size, Length, stream);
        if (!(state.Size > 0 && float.IsNormal(run.Matrix.Determinant) && float.IsFinite(run.Matrix.E + run.Matrix.F)))
        {
            throw new PdfDoubtException("text without a size");
        }

        state.X += unit * AddGlyphs(operands, ref run, state.CharacterSpacing * 1000 / state.Size, state.WordSpacing * 1000 / state.Size);

        // PDFium does not see a run that leaves no ink. The gap that it leaves makes the space.
        if (run.GlyphCount == 1 && run.Length > 0 && TextOf(run).Trim(" \t\r\u00A0").IsEmpty) return;
        Count++;
        Length += run.Length;
    }

    public void Dispose()
    {
        Pooled.Return(ref _text);
        Pooled.Return(ref _offsets);
    }

    /// <returns>How far the run moves on.</returns>
    private float AddGlyphs(ContentScanner operands, ref TextRun run, float letterSpacing, float wordSpacing)
    {
        var (font, end) = (run.Font, run.Start);
        var codes = operands.Codes;
        var shifts = operands.Shifts;
        var ends = operands.StringEnds;
        var step = font.CodeLength;
        run.GlyphCount = codes.Length / step;
        Reserve(end + (2 * run.GlyphCount));
        var (text, offsets) = (_text, _offsets);
        var plainGap = letterSpacing > 0 ? letterSpacing - EvenGap(shifts, run.GlyphCount, letterSpacing) : letterSpacing;
        var (offset, lastOffset, width, gap, last, at) = (0f, 0f, 0f, 0f, '\0', 0);
        for (var index = 0; index < ends.Length; index++)
        {
            var stop = ends[index];
            if ((stop & (step - 1)) != 0) throw new PdfDoubtException("half a code");
            for (; at < stop; at += step)
            {
                var code = step == 1 ? codes[at] : (codes[at] << 8) | codes[at + 1];
                var glyph = font.GlyphOf(code);
                if (gap > 0 && last != ' ' && IsSpace(gap, font.SpaceWidth, glyph.Width))
                {
                    offsets[end] = offset;
                    text[end++] = last = ' ';
                }

                if (glyph.Character == '\0')
                {
                    end = AddSeveral(font.TextOf(code), run.Replacement, end, offset, 2 * (codes.Length - at));
                    (text, offsets, last) = (_text, _offsets, end > run.Start ? _text[end - 1] : '\0');
                }
                else if (glyph.Character != ' ' || last != ' ')
                {
                    if (gap < OverprintDistance - width && at > 0) DoubtOverprint(glyph.Character, offset, run.Start, end);
                    offsets[end] = offset;
                    text[end++] = last = glyph.Character;
                }

                if (at == 0) run.FirstWidth = glyph.Width;
                (lastOffset, width, gap) = (offset, glyph.Width, plainGap);
                offset += width + letterSpacing + (code == ' ' && step == 1 ? wordSpacing : 0);
            }

            offset += shifts[index + 1];
            gap += shifts[index + 1];
        }

        (run.LastOffset, run.LastWidth, run.Length) = (lastOffset, width, end - run.Start);
        return offset;
    }

    // In a word that is spaced out, only what a gap has over the narrowest counts. Two letters are too few to tell.
    private static float EvenGap(ReadOnlySpan<float> shifts, int glyphCount, float letterSpacing)
    {
        if (glyphCount < 3) return 0;
        var narrowest = letterSpacing;
        foreach (var shift in shifts[1..^1]) narrowest = Math.Min(narrowest, letterSpacing + shift);
        return Math.Max(narrowest, 0);
    }

    // PDFium's rule: half of a space, or where the font has none that looks like one, a share of the next glyph.
    private static bool IsSpace(float gap, float spaceWidth, float nextWidth)
    {
        if (spaceWidth is > 0 and <= 333) return gap >= spaceWidth / 2;
        return nextWidth > 0 && gap * (nextWidth switch { < 300 => 2, < 500 => 4, < 700 => 5, _ => 6 }) >= nextWidth;
    }

    private int AddSeveral(string? characters, ActualText? replacement, int end, float offset, int roomAfter)
    {
        characters ??= replacement is not null ? "?" : throw new PdfDoubtException("a glyph of unknown meaning, or right-to-left text");
        Reserve(end + characters.Length + roomAfter);
        foreach (var character in characters) (_offsets[end], _text[end++]) = (offset, character);
        return end;
    }

    private void DoubtOverprint(char character, float offset, int start, int end)
    {
        for (var at = Math.Max(start, end - OverprintReach); at < end && character != ' '; at++)
        {
            if (_text[at] == character && Math.Abs(_offsets[at] - offset) < OverprintDistance) throw new PdfDoubtException("overprinting");
        }
    }

    private void Reserve(int length)
    {
        if (length <= _text.Length) return;
        if (length > MaxCharacters) throw new PdfDoubtException("too much text");
        Pooled.Reserve(ref _text, length);
        Pooled.Reserve(ref _offsets, _text.Length);
    }
}
