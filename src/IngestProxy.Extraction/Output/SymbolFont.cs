namespace IngestProxy.Extraction.Output;

/// <summary>
/// A font that draws signs in place of the letters of ASCII, so that a stored "m" is a "μ" on the page. Files give its
/// characters by their codes, or at U+F000 plus their codes. Each becomes one character.
/// </summary>
internal sealed class SymbolFont
{
    private const int FirstCode = 0x20;
    private const int LastCode = 0xFF;
    private const int PrivateUse = 0xF000;

    private static readonly SymbolFont Symbol = new(
        " !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼ "
            + new string(' ', 32)
            + "€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐⎯↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊⟨®©™∑⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪ ⟩∫⌠⎮⌡⎞⎟⎠⎤⎥⎦⎫⎬⎭ "
    );

    // From the picture fonts, only ticks, boxes, faces, bullets and arrows are kept. Any other picture becomes a space.
    private static readonly SymbolFont Wingdings = OfPictures(
        codes: "(*JLlnoqrvx\u009F\u00A7\u00A8\u00D8\u00DF\u00E0\u00E1\u00E2\u00E7\u00E8\u00FB\u00FC\u00FD\u00FE",
        signs: "☎✉☺☹●■□❑❒❖☒•▪☐➢←→↑↓←→✗✓☒☑"
    );

    private static readonly SymbolFont Wingdings2 = OfPictures(codes: "OPRST\u00A3", signs: "✗✓☑☒☒☐");
    private static readonly SymbolFont Webdings = OfPictures(codes: "ar", signs: "✓✗");
    private static readonly SymbolFont Dingbats = OfPictures(codes: "3478ln", signs: "✓✔✗✘●■");
    private static readonly SymbolFont OtherPictures = OfPictures(codes: "", signs: "");

    private readonly string _signs;

    private SymbolFont(string signs) => _signs = signs;

    /// <returns>Null for a font whose characters are what they seem.</returns>
    public static SymbolFont? Named(ReadOnlySpan<char> name)
    {
        Span<char> lower = stackalloc char[24];
        var length = name.Trim(" '\"").ToLowerInvariant(lower);
        return lower[..Math.Max(0, length)] switch
        {
            "symbol" or "symbolmt" or "symbol mt" or "standard symbols l" or "standard symbols ps" => Symbol,
            "wingdings" => Wingdings,
            "wingdings 2" => Wingdings2,
            "webdings" => Webdings,
            "zapfdingbats" or "zapf dingbats" or "monotype sorts" => Dingbats,
            "wingdings 3" => OtherPictures,
            _ => null,
        };
    }

    public static bool IsPrivateUse(char stored) => stored - PrivateUse is >= FirstCode and <= LastCode;

    /// <summary>
    /// Returns the character for a sign that is given by its font and its code. In an unknown font, a control or a
    /// private code becomes a space.
    /// </summary>
    public static char SignOf(SymbolFont? font, char code)
    {
        if (font is not null)
        {
            return font.Map(code);
        }

        return code is < ' ' or >= '\uD800' ? ' ' : code;
    }

    /// <summary>
    /// Maps a character of a presentation, where a run may have a second font that draws only the private codes.
    /// </summary>
    public static char Show(char stored, SymbolFont? forLetters, SymbolFont? forSigns)
    {
        var font = IsPrivateUse(stored) ? forSigns ?? forLetters : forLetters;
        return font?.Map(stored) ?? stored;
    }

    /// <summary>
    /// Returns the sign that the font draws. White space, and a character that the font does not have, stay as they
    /// are.
    /// </summary>
    public char Map(char stored)
    {
        if (IsPrivateUse(stored))
        {
            return _signs[stored - PrivateUse - FirstCode];
        }

        return (int)stored is >= FirstCode and <= LastCode && !char.IsWhiteSpace(stored)
            ? _signs[stored - FirstCode]
            : stored;
    }

    public void Map(Span<char> text)
    {
        foreach (ref var character in text)
        {
            character = Map(character);
        }
    }

    public string Map(ReadOnlySpan<char> text)
    {
        var mapped = text.ToArray();
        Map(mapped.AsSpan());
        return new string(mapped);
    }

    private static SymbolFont OfPictures(string codes, string signs)
    {
        var all = new string(' ', LastCode - FirstCode + 1).ToCharArray();
        foreach (var (code, sign) in codes.Zip(signs))
        {
            all[code - FirstCode] = sign;
        }

        return new SymbolFont(new string(all));
    }
}
