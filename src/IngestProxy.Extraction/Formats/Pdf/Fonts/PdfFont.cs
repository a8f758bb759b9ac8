using IngestProxy.Extraction.Formats.Pdf.Lines;
using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.Pdf.Fonts;

/// <summary>
/// As much of a font as text needs: the meaning and the width of each code, worked out when the code is first shown.
/// </summary>
internal abstract class PdfFont(ToUnicodeMap? toUnicode, int codeLength)
{
    private const int BlockBits = 7,
        BlockMask = (1 << BlockBits) - 1;

    private readonly Glyph[]?[] _glyphs = new Glyph[1 << ((8 * codeLength) - BlockBits)][];
    private char[] _spellings = [];
    private int _spellingsLength;

    /// <summary>The bytes of a code: 1 or 2.</summary>
    public int CodeLength { get; } = codeLength;

    /// <summary>The height of the letters, in font sizes. Only a Type 3 font has a scale of its own.</summary>
    public float Em { get; protected init; } = 1;

    /// <summary>Set only if structure is wanted.</summary>
    public FontLook Look { get; set; }

    /// <summary>The texts of the glyphs that are not one character, such as ligatures.</summary>
    public ReadOnlySpan<char> Spellings => _spellings;

    /// <exception cref="PdfDoubtException">The font is of a kind that is left to PDFium.</exception>
    public static PdfFont Read(PdfDictionary font, ExtractionBudget budget) =>
        font.Name("Subtype") switch
        {
            _ when font.Name("Type") is not "Font" => throw new PdfDoubtException("a font of no known kind"),
            "Type0" => new CompositeFont(font, CidMap.Read(font, budget), budget),
            "Type1" or "MMType1" or "TrueType" or "Type3" => new SimpleFont(font, budget),
            _ => throw new PdfDoubtException("a font of no known kind"),
        };

    /// <summary>Text as it is to be written; null for text that only PDFium puts right.</summary>
    public static string? Normalize(string text)
    {
        foreach (var character in text)
        {
            if (character is '\0' or '\u200F' || BidiLine.IsRightToLeft(character))
            {
                return null;
            }
        }

        return Characters.Normalize(text);
    }

    /// <summary>
    /// The <see cref="Em"/> of a font whose glyphs have this mean width, in font sizes. A font of bitmaps may be shown
    /// at a size of one pixel. Its letters are then taken to be twice as high as they are wide.
    /// </summary>
    public static float EmFor(double meanWidth) => 2 * meanWidth is (> 0 and < 0.3 or > 3) and var em ? (float)em : 1;

    /// <summary>Finds the glyph of each code, and says how many characters they have.</summary>
    /// <param name="codes">A whole number of codes.</param>
    /// <param name="glyphs">Has room for them.</param>
    /// <param name="needsText">False if other text stands for the glyphs, so that they may mean nothing.</param>
    public int Decode(ReadOnlySpan<byte> codes, Span<Glyph> glyphs, bool needsText)
    {
        var blocks = _glyphs;
        var isWide = CodeLength == 2;
        var length = 0;
        for (var index = 0; index < glyphs.Length; index++)
        {
            var code = isWide ? (codes[2 * index] << 8) | codes[(2 * index) + 1] : codes[index];
            if (blocks[code >> BlockBits] is not { } block || block[code & BlockMask].State is not GlyphState.Known)
            {
                block = Learn(code, needsText);
            }

            length += (glyphs[index] = block[code & BlockMask]).Length;
        }

        return length;
    }

    protected abstract float WidthOf(int code);

    /// <summary>
    /// What a code means without a ToUnicode map: empty if nothing says, and null if that is in doubt.
    /// </summary>
    protected abstract string? EncodedTextOf(int code);

    /// <returns>The block that holds the code's glyph.</returns>
    private Glyph[] Learn(int code, bool needsText)
    {
        var block = _glyphs[code >> BlockBits] ??= new Glyph[BlockMask + 1];
        ref var glyph = ref block[code & BlockMask];
        if (glyph.State is GlyphState.NotSeen)
        {
            glyph = ReadGlyph(code);
        }

        return needsText && glyph.State is GlyphState.InDoubt
            ? throw new PdfDoubtException("a glyph of unknown meaning, or right-to-left text")
            : block;
    }

    private Glyph ReadGlyph(int code)
    {
        var text = toUnicode?[code] ?? EncodedTextOf(code);
        var width = WidthOf(code);
        var isUnmapped = text is "" && code != 0;
        if (isUnmapped)
        {
            text = new string((char)code, 1);
        }

        if (text is null || Normalize(text) is not { Length: <= byte.MaxValue } plain)
        {
            return new Glyph
            {
                Width = width,
                Character = '?',
                Length = 1,
                State = GlyphState.InDoubt,
            };
        }

        var glyph = new Glyph
        {
            Width = width,
            Length = (byte)plain.Length,
            State = GlyphState.Known,
        };
        if (plain is not [var only])
        {
            return glyph with { Character = Spell(plain) };
        }

        var traits = isUnmapped ? Characters.TraitsOfUnmapped(only) : Characters.TraitsOf(only);
        return glyph with { Character = only, Traits = traits };
    }

    private char Spell(string text)
    {
        var start = _spellingsLength;
        if (start + text.Length > char.MaxValue)
        {
            throw new PdfDoubtException("a font with too many codes");
        }

        if (start + text.Length > _spellings.Length)
        {
            Array.Resize(ref _spellings, 2 * (start + text.Length));
        }

        text.CopyTo(_spellings.AsSpan(start));
        _spellingsLength += text.Length;
        return (char)start;
    }
}
