using IngestProxy.Extraction.Formats.Pdf.Fonts;
using IngestProxy.Extraction.Formats.Pdf.Lines;
using IngestProxy.Extraction.Formats.Pdf.Objects;

namespace IngestProxy.Extraction.Formats.Pdf.Content;

/// <summary>The runs of a page in the order of its content, each turned into text with a space wherever it leaves a gap.</summary>
internal sealed class TextRuns : IDisposable
{
    /// <summary>A glyph this near to the same glyph, among the last <see cref="OverprintReach"/>, is printed over it for bold.</summary>
    public const float OverprintDistance = 70;

    public const int OverprintReach = 7;

    private const int MaxRuns = 1 << 18, MaxCharacters = 1 << 22;

    private TextRun[] _runs = new TextRun[32];
    private Glyph[] _glyphs = new Glyph[128];
    private char[] _text = [];
    private float[] _offsets = [];

    public int Count { get; private set; }

    /// <summary>The characters of all runs.</summary>
    public int Length { get; private set; }

    public PageCharacters Characters { get; private set; }

    public ref readonly TextRun this[int index] => ref _runs[index];

    public ReadOnlySpan<char> TextOf(in TextRun run) => _text.AsSpan(run.Start, run.Length);

    /// <summary>Where the glyph of each character stands.</summary>
    public ReadOnlySpan<float> OffsetsOf(in TextRun run) => _offsets.AsSpan(run.Start, run.Length);

    /// <summary>Which of such glyphs to drop is left to PDFium.</summary>
    public static PdfDoubtException Overprinting() => new("overprinting");

    public void Clear() => (Count, Length, Characters) = (0, 0, default);

    /// <summary>Adds the strings that the scanner holds, and moves past them (ISO 32000-1, 9.4.4).</summary>
    public void Show(ContentScanner operands, ref TextState state, ActualText? replacement, int stream)
    {
        var unit = state.Size * state.HorizontalScale / 1000;
        state.X += operands.Shifts[0] * unit;
        if (operands.Codes.IsEmpty) return;
        if (Count == MaxRuns) throw new PdfDoubtException("too much text");
        if (Count == _runs.Length) Array.Resize(ref _runs, 4 * Count);

        ref var run = ref _runs[Count];
        run.Font = state.Font ?? throw new PdfDoubtException("text without a font");
        run.Matrix = new Matrix(state.HorizontalScale, 0, 0, 1, state.X, state.LineY + state.Rise)
            .Then(state.TextMatrix).Then(state.Transform);
        (run.Replacement, run.Size, run.Start, run.Stream) = (replacement, state.Size, Length, stream);
        if (!(state.Size > 0 && float.IsNormal(run.Matrix.Determinant) && float.IsFinite(run.Matrix.E + run.Matrix.F)))
        {
            throw new PdfDoubtException("text without a size");
        }

        if (run.Font.CodeLength == 2 && operands.HasOddString) throw new PdfDoubtException("half a code");
        run.GlyphCount = operands.Codes.Length >> (run.Font.CodeLength - 1);
        if (run.GlyphCount > _glyphs.Length) _glyphs = new Glyph[2 * run.GlyphCount];
        var glyphs = _glyphs.AsSpan(0, run.GlyphCount);
        Reserve(Length + glyphs.Length + run.Font.Decode(operands.Codes, glyphs, needsText: replacement is null));
        CountCharacters(glyphs, isReplaced: replacement is not null);
        var wordSpacing = run.Font.CodeLength == 1 ? state.WordSpacing * 1000 / state.Size : 0;
        state.X += unit * AddGlyphs(glyphs, operands, ref run, state.CharacterSpacing * 1000 / state.Size, wordSpacing);
        if (!float.IsFinite(state.X)) throw ContentScanner.Damaged();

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

    private void CountCharacters(ReadOnlySpan<Glyph> glyphs, bool isReplaced)
    {
        var (drawn, withoutMeaning) = Characters;
        foreach (ref readonly var glyph in glyphs)
        {
            drawn += glyph.Drawn;
            if (!isReplaced) withoutMeaning += glyph.WithoutMeaning;
        }

        Characters = new PageCharacters(drawn, withoutMeaning);
    }

    // In a word that is spaced out, only what a gap has over the narrowest counts. Two letters are too few to tell.
    private static float PlainGap(ReadOnlySpan<float> shifts, int glyphCount, float letterSpacing)
    {
        if (letterSpacing <= 0 || glyphCount < 3) return letterSpacing;
        var narrowest = 0f;
        foreach (var shift in shifts[1..^1]) narrowest = shift < narrowest ? shift : narrowest;
        return Math.Min(-narrowest, letterSpacing);
    }

    /// <summary>Most of the fast path's time is spent in this loop, which therefore calls nothing.</summary>
    /// <returns>How far the run moves on.</returns>
    private float AddGlyphs(ReadOnlySpan<Glyph> glyphs, ContentScanner operands, ref TextRun run, float letterSpacing, float wordSpacing)
    {
        var codes = operands.Codes;
        var shifts = operands.Shifts;
        var spellings = run.Font.Spellings;
        var (text, offsets, step, plainGap) = (_text, _offsets, run.Font.CodeLength, PlainGap(shifts, glyphs.Length, letterSpacing));
        var (end, at, last) = (run.Start, 0, '\0');
        var (offset, lastOffset, gap) = (0f, float.NegativeInfinity, 0f);
        foreach (ref readonly var glyph in glyphs)
        {
            if (gap >= glyph.LeastSpace && last != ' ')
            {
                offsets[end] = offset;
                text[end++] = last = ' ';
            }

            if (glyph.Length != 1)
            {
                foreach (var character in spellings.Slice(glyph.Character, glyph.Length))
                {
                    offsets[end] = offset;
                    text[end++] = last = character;
                }
            }
            else if (glyph.Character != ' ' || last != ' ')
            {
                for (var old = end - 1; offset < lastOffset + OverprintDistance && old >= run.Start && old >= end - OverprintReach; old--)
                {
                    if (text[old] == glyph.Character && Math.Abs(offsets[old] - offset) < OverprintDistance) throw Overprinting();
                }

                offsets[end] = offset;
                text[end++] = last = glyph.Character;
            }

            var spacing = wordSpacing != 0 && codes[at] == ' ' ? letterSpacing + wordSpacing : letterSpacing;
            var shift = shifts[at += step];
            (lastOffset, gap) = (offset, plainGap + shift);
            offset += glyph.Width + spacing + shift;
        }

        (run.FirstWidth, run.LastWidth, run.LastOffset, run.Length) = (glyphs[0].Width, glyphs[^1].Width, lastOffset, end - run.Start);
        return offset;
    }

    private void Reserve(int length)
    {
        if (length <= _text.Length) return;
        if (length > MaxCharacters) throw new PdfDoubtException("too much text");
        Pooled.Reserve(ref _text, length);
        Pooled.Reserve(ref _offsets, _text.Length);
    }
}
