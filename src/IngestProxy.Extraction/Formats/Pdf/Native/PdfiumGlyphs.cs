using System.Runtime.InteropServices;
using System.Text;
using IngestProxy.Extraction.Formats.Pdf.Fonts;
using IngestProxy.Extraction.Formats.Pdf.Lines;

namespace IngestProxy.Extraction.Formats.Pdf.Native;

/// <summary>
/// Takes the glyphs of one page from PDFium: a run for each text object, in the order of the content. The spaces and
/// line ends that PDFium adds are left out.
/// </summary>
internal sealed class PdfiumGlyphs(nint textPage, UnmappedCodes unmapped, PageGlyphs page, PdfiumDrawing? drawing)
{
    private readonly Dictionary<nint, PdfiumFont> _fonts = [];
    private readonly List<(int Run, PdfiumFont Font)> _runsToScale = [];

    // The first character of each object, and for each character the next one of its object, or 0.
    private readonly Dictionary<nint, int> _firstCharacters = [];
    private int[] _nextCharacters = [];

    // The glyphs of the object that is being read.
    private readonly List<Drawn> _glyphs = [];
    private readonly List<char> _text = [];

    /// <param name="objects">The page's text objects.</param>
    /// <param name="count">PDFium's characters.</param>
    /// <param name="reordered">The lines with right-to-left text, which are taken whole.</param>
    /// <returns>False if the page has more text than it may hold, of which the rest is left out.</returns>
    public bool Read(List<nint> objects, int count, PdfiumBidiLines? reordered)
    {
        _firstCharacters.EnsureCapacity(objects.Count + 1);
        GroupByObject(count);
        var isWhole = objects.TrueForAll(text => TryAdd(text, reordered));
        foreach (var (index, font) in _runsToScale)
        {
            page.Runs[index].Size *= font.Em;
            page.Runs[index].Em *= font.Em;
        }

        return isWhole;
    }

    public bool HasMeaning(int index)
    {
        if (!IsUnmapped(index))
        {
            return true;
        }

        var font = FontOf(Pdfium.FPDFText_GetTextObject(textPage, index));
        return font.TextOfUnmapped(CharacterAt(textPage, index)) is not null;
    }

    /// <summary>The character at an index. PDFium has a code of its own for a hyphen at the end of a line.</summary>
    public static uint CharacterAt(nint textPage, int index)
    {
        var character = Pdfium.FPDFText_GetUnicode(textPage, index);
        return character == 2 && Pdfium.FPDFText_IsHyphen(textPage, index) == 1 ? '-' : character;
    }

    /// <summary>A character in UTF-16. PDFium may also give the two halves of one as two characters.</summary>
    public static string UnitsOf(uint character)
    {
        if (character <= char.MaxValue)
        {
            return new string((char)character, 1);
        }

        return Rune.TryCreate(character, out var rune) ? rune.ToString() : "\uFFFD";
    }

    private void GroupByObject(int count)
    {
        _nextCharacters = new int[count];
        var lastOwner = (nint)0;
        var last = 0;
        for (var index = count - 1; index >= 0; index--)
        {
            if (Pdfium.FPDFText_IsGenerated(textPage, index) != 0)
            {
                continue;
            }

            var owner = Pdfium.FPDFText_GetTextObject(textPage, index);
            if (owner != lastOwner)
            {
                _firstCharacters[lastOwner] = last;
                (lastOwner, last) = (owner, _firstCharacters.GetValueOrDefault(owner));
            }

            _nextCharacters[index] = last;
            last = index;
        }

        _firstCharacters[lastOwner] = last;
    }

    private bool TryAdd(nint text, PdfiumBidiLines? reordered)
    {
        // PDFium leaves out an object that repeats another, and the later ones of a stretch that has an ActualText.
        if (!_firstCharacters.TryGetValue(text, out var first))
        {
            return true;
        }

        if (drawing is not null)
        {
            page.Look = FontOf(text).Look | (PdfiumDrawing.IsThickened(text) ? FontLook.Bold : FontLook.Plain);
            page.MarkedContent = drawing.MarkOf(text);
        }

        if (reordered?.LineAt(first) is { } line)
        {
            return line.TryAddOnce(page);
        }

        var font = FontOf(text);
        var run = new PdfiumRun(textPage, first);
        _glyphs.Clear();
        _text.Clear();

        // ISO 32000-1, 9.7.4.3: in vertical writing, a glyph's origin lies below the place where it is shown.
        var isReplaced = PdfiumTextObjects.HasActualText(text);
        var origin = run.OriginOf(first);
        var isVertical = !isReplaced && origin.Below > run.Placement.Size / 4;
        if (isReplaced)
        {
            ReadReplacement(run, first);
        }
        else
        {
            ReadGlyphs(run, first, origin, font, isVertical);
        }

        if (!page.HasRoomFor(_text.Count))
        {
            return false;
        }

        var index = page.Runs.Length;
        Add(isVertical ? run.VerticalPlacement : run.Placement);
        if (font.MayHaveOwnScale && page.Runs.Length > index)
        {
            _runsToScale.Add((index, font));
        }

        return true;
    }

    private PdfiumFont FontOf(nint text)
    {
        var handle = Pdfium.FPDFTextObj_GetFont(text);
        return CollectionsMarshal.GetValueRefOrAddDefault(_fonts, handle, out _) ??= new PdfiumFont(handle, unmapped);
    }

    private void ReadGlyphs(
        in PdfiumRun run,
        int index,
        (float Along, float Below) nextOrigin,
        PdfiumFont font,
        bool isVertical
    )
    {
        do
        {
            var glyph = index;
            var origin = nextOrigin;
            var textStart = _text.Count;
            var character = CharacterAt(textPage, index);
            var isUnmapped = IsUnmapped(index);
            var named = isUnmapped ? font.TextOfUnmapped(character) : null;
            if (named is null)
            {
                Append(character);
            }
            else
            {
                _text.AddRange(Characters.Normalize(named).AsSpan());
            }

            // The characters of one glyph, such as a ligature, have the same origin and the same ink.
            var isSingle = !isUnmapped;
            while ((index = _nextCharacters[index]) != 0)
            {
                nextOrigin = run.OriginOf(index);
                if (nextOrigin != origin || run.InkOf(index) != run.InkOf(glyph))
                {
                    break;
                }

                Append(CharacterAt(textPage, index));
                isSingle = false;
            }

            var start = isVertical ? origin.Below - (VerticalWriting.Ascent * run.Placement.Size) : origin.Along;
            var end = isVertical
                ? start + run.Placement.Size
                : EndOf(run, glyph, font, isSingle ? character : 0, start, index == 0 ? null : nextOrigin.Along);
            _glyphs.Add(new Drawn(_text.Count - textStart, start, end, isUnmapped && named is null));
        } while (index != 0);
    }

    // Measuring is most of the cost. It is not needed where the next glyph begins at the end that is expected.
    private static float EndOf(in PdfiumRun run, int glyph, PdfiumFont font, uint character, float start, float? next)
    {
        if (character == ' ')
        {
            return start;
        }

        var em = run.Placement.Em;
        var expected = start + (font.LastWidthOf(character) * em);
        var isAsExpected = expected > start && next is { } after && Math.Abs(after - expected) < WordGaps.Touching * em;
        if (isAsExpected)
        {
            return expected;
        }

        var end = run.EndOfGlyph(glyph, start, font, character);
        font.NoteWidth(character, (end - start) / em);
        return end;
    }

    private void ReadReplacement(PdfiumRun run, int first)
    {
        var index = first;
        var next = 0;
        var end = float.MinValue;
        do
        {
            Append(CharacterAt(textPage, index));
            (next, end) = (index + 1, Math.Max(end, run.EndOfInk(run.InkOf(index))));
        } while ((index = _nextCharacters[index]) != 0);

        // Only PDFium knows how wide the replaced glyphs are. Where it adds no space, they reach to the next character.
        var isAdjoined = next < _nextCharacters.Length && Pdfium.FPDFText_IsGenerated(textPage, next) == 0;
        end = isAdjoined ? run.StartOf(new PdfiumRun(textPage, next)) : end - run.OriginOf(first).Along;
        _glyphs.Add(new Drawn(_text.Count, 0, Math.Max(end, 0), IsUnmapped: false));
    }

    private bool IsUnmapped(int index) => Pdfium.FPDFText_HasUnicodeMapError(textPage, index) == 1;

    private void Append(uint character)
    {
        if (character is >= ' ' and <= '~')
        {
            _text.Add((char)character);
        }
        else if (character > char.MaxValue)
        {
            _text.AddRange(UnitsOf(character).AsSpan());
        }
        else if (Characters.ReplacementOf((char)character) is { } replacement)
        {
            _text.AddRange(replacement.AsSpan());
        }
        else
        {
            _text.Add((char)character);
        }
    }

    private void Add(in RunPlacement placement)
    {
        var run = page.BeginRun(placement, _text.Count);
        var text = CollectionsMarshal.AsSpan(_text);
        foreach (var (length, start, end, isUnmapped) in _glyphs)
        {
            if (length != 1)
            {
                run.Add(text[..length], start, end);
            }
            else if (isUnmapped)
            {
                run.Add(text[0], Characters.TraitsOfUnmapped(text[0]), start, end);
            }
            else
            {
                run.Add(text[0], Characters.TraitsOf(text[0]), start, end);
            }

            text = text[length..];
        }

        page.EndRun(run);
    }

    /// <summary>A glyph, with the length of its text.</summary>
    private readonly record struct Drawn(int Length, float Start, float End, bool IsUnmapped);
}
