using System.Runtime.CompilerServices;
using IngestProxy.Extraction.Formats.Pdf.Fonts;
using IngestProxy.Extraction.Formats.Pdf.Lines;
using IngestProxy.Extraction.Formats.Pdf.Objects;

namespace IngestProxy.Extraction.Formats.Pdf.Content;

/// <summary>Puts the glyphs that an operator shows on the page (ISO 32000-1, 9.4.4).</summary>
internal sealed class TextShower(PageGlyphs page)
{
    // PDFium drops a glyph that is this near to the same glyph, in thousandths of the font's size, among the last few.
    private const float OverprintDistance = 70;
    private const int OverprintReach = 7;

    private Glyph[] _glyphs = new Glyph[128];
    private ActualText? _lastReplacement;

    /// <summary>Adds the strings that the scanner holds, and moves past them.</summary>
    public void Show(ContentScanner operands, ref TextState state, ActualText? replacement)
    {
        var unit = state.Size * state.HorizontalScale / 1000;
        state.X += operands.Shifts[0] * unit;
        if (operands.Codes.IsEmpty)
        {
            return;
        }

        var font = state.Font ?? throw new PdfDoubtException("text without a font");
        var (placement, scale) = Place(state, font);
        if (font.CodeLength == 2 && operands.HasOddString)
        {
            throw new PdfDoubtException("half a code");
        }

        var count = operands.Codes.Length >> (font.CodeLength - 1);
        if (count > _glyphs.Length)
        {
            _glyphs = new Glyph[2 * count];
        }

        var glyphs = _glyphs.AsSpan(0, count);
        var length = font.Decode(operands.Codes, glyphs, needsText: replacement is null);
        if (!page.HasRoomFor(length + (replacement?.Text.Length ?? 0)))
        {
            throw new PdfDoubtException("too much text");
        }

        page.Look = state.IsThickened ? font.Look | FontLook.Bold : font.Look;
        var run = page.BeginRun(placement, length);
        var advance = AddGlyphs(ref run, glyphs, operands, state, scale);
        state.X += unit * advance;
        if (!float.IsFinite(state.X))
        {
            throw ContentScanner.Damaged();
        }

        // As in PDFium, the first run of a marked stretch stands for all its runs.
        if (replacement is null)
        {
            page.EndRun(run);
        }
        else if (replacement != _lastReplacement)
        {
            _lastReplacement = replacement;
            var width = advance - operands.Shifts[^1] - (state.CharacterSpacing * 1000 / state.Size);
            run = page.BeginRun(placement, replacement.Text.Length);
            run.Add(replacement.Text, 0, width * scale);
            page.EndRun(run);
        }
    }

    /// <returns>Where the run begins, and the points on the page for a thousandth of the font's size.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (RunPlacement Placement, float Scale) Place(in TextState state, PdfFont font)
    {
        var matrix = new Matrix(state.HorizontalScale, 0, 0, 1, state.X, state.LineY + state.Rise)
            .Then(state.TextMatrix)
            .Then(state.Transform);
        var area = Math.Abs(matrix.Determinant);
        if (!(state.Size > 0 && float.IsNormal(area) && float.IsFinite(matrix.E + matrix.F)))
        {
            throw new PdfDoubtException("text without a size");
        }

        var along = matrix.ScaleX;
        var em = state.Size * font.Em;
        var placement = new RunPlacement(
            matrix.E,
            matrix.F,
            matrix.A / along,
            matrix.B / along,
            Size: em * area / along,
            Em: em * along
        );
        return (placement, state.Size * along / 1000);
    }

    /// <summary>Much of the fast path's time is spent in this loop.</summary>
    /// <returns>How far the run moves on, in thousandths of the font's size.</returns>
    private static float AddGlyphs(
        ref RunWriter written,
        ReadOnlySpan<Glyph> glyphs,
        ContentScanner operands,
        in TextState state,
        float scale
    )
    {
        // A copy, so that its fields can stay in registers.
        var run = written;
        var codes = operands.Codes;
        var shifts = operands.Shifts;
        var step = state.Font!.CodeLength;
        var letterSpacing = state.CharacterSpacing * 1000 / state.Size;
        var wordSpacing = step == 1 ? state.WordSpacing * 1000 / state.Size : 0;
        var at = 0;
        var offset = 0f;
        var mayOverprint = false;
        foreach (ref readonly var glyph in glyphs)
        {
            var start = offset * scale;
            var end = (offset + glyph.Width) * scale;
            if (glyph.Length == 1)
            {
                run.Add(glyph.Character, glyph.Traits, start, end);
            }
            else
            {
                run.Add(state.Font.Spellings.Slice(glyph.Character, glyph.Length), start, end);
            }

            var spacing = wordSpacing != 0 && codes[at] == ' ' ? letterSpacing + wordSpacing : letterSpacing;
            var advance = glyph.Width + spacing + shifts[at += step];
            if (advance < OverprintDistance)
            {
                mayOverprint = true;
            }

            offset += advance;
        }

        written = run;
        if (mayOverprint && Overprints(written.Characters, OverprintDistance * scale))
        {
            throw new PdfDoubtException("overprinting");
        }

        return offset;
    }

    // Which of such glyphs within one run to drop is left to PDFium.
    private static bool Overprints(ReadOnlySpan<PlacedCharacter> characters, float near)
    {
        for (var at = 1; at < characters.Length; at++)
        {
            if (characters[at].Is(CharacterTraits.SharesGlyph))
            {
                continue;
            }

            foreach (ref readonly var earlier in characters[Math.Max(0, at - OverprintReach)..at])
            {
                var isSame = earlier.Value == characters[at].Value && !earlier.Is(CharacterTraits.SharesGlyph);
                if (isSame && Math.Abs(earlier.Start - characters[at].Start) < near)
                {
                    return true;
                }
            }
        }

        return false;
    }
}
