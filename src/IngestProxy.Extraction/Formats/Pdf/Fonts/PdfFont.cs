using IngestProxy.Extraction.Formats.Pdf.Lines;
using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.Pdf.Fonts;

/// <summary>As much of a font as text needs: the meaning and the width of each code, worked out when the code is first shown.</summary>
internal abstract class PdfFont(ToUnicodeMap? toUnicode, int codeLength)
{
    private const int BlockBits = 7, BlockMask = (1 << BlockBits) - 1;

    private readonly Glyph[]?[] _glyphs = new Glyph[1 << ((8 * codeLength) - BlockBits)][];
    private char[] _spellings = [];
    private int _spellingsLength;
    private float _spaceWidth = -1;

    /// <summary>The bytes of a code: 1 or 2.</summary>
    public int CodeLength { get; } = codeLength;

    /// <summary>The height of the letters, in font sizes. Only a Type 3 font has a scale of its own, which may be upside down.</summary>
    public float Em { get; protected init; } = 1;

    /// <summary>The texts of the glyphs that are not one character, such as ligatures.</summary>
    public ReadOnlySpan<char> Spellings => _spellings;

    /// <exception cref="PdfDoubtException">The font is of a kind that is left to PDFium.</exception>
    public static PdfFont Read(PdfDictionary font, ExtractionBudget budget) => font.Name("Subtype") switch
    {
        _ when font.Name("Type") is not "Font" => throw new PdfDoubtException("a font of no known kind"),
        "Type0" => new CompositeFont(font, CidMap.Read(font, budget), budget),
        "Type1" or "MMType1" or "TrueType" or "Type3" => new SimpleFont(font, budget),
        _ => throw new PdfDoubtException("a font of no known kind"),
    };

    /// <summary>Text as it is to be written: with ligatures taken apart, and without the controls that PDFium drops.</summary>
    /// <returns>Null for text that only PDFium puts right.</returns>
    public static string? Normalize(string text)
    {
        for (var at = 0; at < text.Length; at++)
        {
            if (text[at] is >= ' ' and <= '~') continue;
            if (text[at] is '\0' or '\u200F' || (text[at] >= '\u0590' && BidiLine.IsRightToLeft(text[at]))) return null;
            var plain = text[at] switch
            {
                '\u0002' or '\u0003' or '\u0093' or '\u0094' or '\u0096' or '\u0097' or '\u0098' or '\uFFFE' => "",
                'ﬀ' => "ff",
                'ﬁ' => "fi",
                'ﬂ' => "fl",
                'ﬃ' => "ffi",
                'ﬄ' => "ffl",
                'ﬅ' or 'ﬆ' => "st",
                _ => null,
            };
            if (plain is null) continue;
            text = string.Concat(text.AsSpan(0, at), plain, text.AsSpan(at + 1));
            at--;
        }

        return text;
    }

    /// <summary>Finds the glyph of each code, and says how many characters they have.</summary>
    /// <param name="codes">A whole number of codes.</param>
    /// <param name="glyphs">Has room for them.</param>
    /// <param name="needsText">False if other text stands for the glyphs, so that they may mean nothing.</param>
    public int Decode(ReadOnlySpan<byte> codes, Span<Glyph> glyphs, bool needsText)
    {
        var (blocks, isWide, length) = (_glyphs, CodeLength == 2, 0);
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

    /// <summary>What a code means without a ToUnicode map: NUL if nothing says, and -1 if that is in doubt.</summary>
    protected abstract int CharacterOf(int code);

    /// <summary>The code of a space without a ToUnicode map, or -1.</summary>
    protected abstract int FindSpace();

    /// <returns>The block that holds the code's glyph.</returns>
    private Glyph[] Learn(int code, bool needsText)
    {
        var block = _glyphs[code >> BlockBits] ??= new Glyph[BlockMask + 1];
        ref var glyph = ref block[code & BlockMask];
        if (glyph.State is GlyphState.NotSeen)
        {
            var text = TextOf(code);
            glyph.LeastSpace = LeastSpaceBefore(glyph.Width = WidthOf(code));
            (glyph.Character, glyph.Length) = text is null ? ('?', (byte)1) : (text is [var only] ? only : Spell(text), (byte)text.Length);
            var isUnmapped = toUnicode?[code] is null && CharacterOf(code) == 0;
            foreach (var character in text ?? "")
            {
                if (char.IsWhiteSpace(character)) continue;
                glyph.Drawn++;
                if (isUnmapped || PageCharacters.HasNoMeaning(character)) glyph.WithoutMeaning++;
            }

            glyph.State = text is null ? GlyphState.InDoubt : GlyphState.Known;
        }

        return needsText && glyph.State is GlyphState.InDoubt
            ? throw new PdfDoubtException("a glyph of unknown meaning, or right-to-left text")
            : block;
    }

    // A code that nothing explains stands for itself, which is right for the ASCII of many an old font.
    private string? TextOf(int code)
    {
        var text = toUnicode?[code] ?? CharacterOf(code) switch
        {
            < 0 => null,
            0 => code == 0 ? "" : new string((char)code, 1),
            var character => new string((char)character, 1),
        };
        return text is not null && Normalize(text) is { Length: <= byte.MaxValue } plain ? plain : null;
    }

    private char Spell(string text)
    {
        var start = _spellingsLength;
        if (start + text.Length > char.MaxValue) throw new PdfDoubtException("a font with too many codes");
        if (start + text.Length > _spellings.Length) Array.Resize(ref _spellings, 2 * (start + text.Length));
        text.CopyTo(_spellings.AsSpan(start));
        _spellingsLength += text.Length;
        return (char)start;
    }

    // PDFium's rule: half of a space, or where the font has none that looks like one, a share of the glyph.
    private float LeastSpaceBefore(float width)
    {
        if (_spaceWidth < 0)
        {
            var code = toUnicode?.SpaceCode is > 0 and var mapped ? mapped : FindSpace();
            _spaceWidth = code >= 0 && code >> BlockBits < _glyphs.Length ? Math.Max(WidthOf(code), 0) : 0;
        }

        if (_spaceWidth is > 0 and <= 333) return _spaceWidth / 2;
        return width > 0 ? width / (width switch { < 300 => 2, < 500 => 4, < 700 => 5, _ => 6 }) : float.PositiveInfinity;
    }
}
