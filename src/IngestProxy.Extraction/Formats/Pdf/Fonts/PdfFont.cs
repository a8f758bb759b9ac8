using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Pdf.Fonts;

/// <summary>What a code draws.</summary>
internal struct Glyph
{
    /// <summary>In thousandths of the font's size.</summary>
    public float Width;

    /// <summary>Its text if that is one character. For NUL, ask <see cref="PdfFont.TextOf"/>.</summary>
    public char Character;

    public bool IsKnown;
}

/// <summary>As much of a font as text needs: the meaning and the width of each code, worked out when the code is first shown.</summary>
internal abstract class PdfFont(ToUnicodeMap? toUnicode, int codeLength)
{
    private readonly Glyph[]?[] _glyphs = new Glyph[codeLength == 1 ? 1 : 256][];
    private readonly string?[]?[] _texts = new string[codeLength == 1 ? 1 : 256][];
    private float _spaceWidth = -1;

    /// <summary>The bytes of a code: 1 or 2.</summary>
    public int CodeLength { get; } = codeLength;

    /// <summary>The height of the letters, in font sizes. Only a Type 3 font has a scale of its own, which may be upside down.</summary>
    public float Em { get; protected init; } = 1;

    /// <summary>0 for a font that has no space.</summary>
    public float SpaceWidth => _spaceWidth >= 0 ? _spaceWidth : _spaceWidth = Math.Max(MeasureSpace(), 0);

    /// <exception cref="PdfDoubtException">The font is of a kind that is left to PDFium.</exception>
    public static PdfFont Read(PdfDictionary font, ExtractionBudget budget) => font.Name("Subtype") switch
    {
        _ when font.Name("Type") is not "Font" => throw new PdfDoubtException("a font of no known kind"),
        "Type0" => new CompositeFont(font, budget),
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

    public Glyph GlyphOf(int code) => _glyphs[code >> 8] is { } block && block[code & 0xFF].IsKnown ? block[code & 0xFF] : Learn(code);

    /// <summary>The text of a glyph that is not one character; null if it is in doubt.</summary>
    public string? TextOf(int code) => _texts[code >> 8]?[code & 0xFF];

    protected abstract float WidthOf(int code);

    /// <summary>What a code means without a ToUnicode map: NUL if nothing says, and -1 if that is in doubt.</summary>
    protected abstract int CharacterOf(int code);

    /// <summary>The code of a space without a ToUnicode map, or -1.</summary>
    protected abstract int FindSpace();

    private float MeasureSpace() => (toUnicode?.SpaceCode is > 0 and var mapped ? mapped : FindSpace()) is >= 0 and var code
        && code >> 8 < _glyphs.Length ? WidthOf(code) : 0;

    private Glyph Learn(int code)
    {
        // A code that nothing explains stands for itself, which is right for the ASCII of many an old font.
        var text = toUnicode?[code] ?? CharacterOf(code) switch
        {
            < 0 => null,
            0 => code == 0 ? "" : new string((char)code, 1),
            var character => new string((char)character, 1),
        };
        text = text is null ? null : Normalize(text);
        if (text is not [_]) (_texts[code >> 8] ??= new string[256])[code & 0xFF] = text;
        var glyph = new Glyph { Width = WidthOf(code), Character = text is [var only] ? only : '\0', IsKnown = true };
        return (_glyphs[code >> 8] ??= new Glyph[256])[code & 0xFF] = glyph;
    }
}
