using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.Pdf.Fonts;

/// <summary>The characters of a simple font's codes (ISO 32000-1, 9.6.6), with what the standard leaves open as in PDFium.</summary>
internal sealed class SimpleEncoding
{
    private const int SymbolicFlag = 1 << 2, NonsymbolicFlag = 1 << 5, InDoubt = -1;

    private readonly PdfDictionary? _descriptor;
    private readonly ExtractionBudget _budget;
    private readonly string? _kind;
    private readonly long _flags;

    // Null for the encoding that is built into the font's program.
    private readonly string? _base;
    private readonly string?[]? _differences;
    private Func<int, int>? _builtIn;
    private bool _hasReadProgram;

    public SimpleEncoding(PdfDictionary font, PdfDictionary? descriptor, StandardFont standard, ExtractionBudget budget)
    {
        (_descriptor, _budget, _kind) = (descriptor, budget, font.Name("Subtype"));
        IsEmbedded = descriptor is not null && (descriptor.Has("FontFile") || descriptor.Has("FontFile2") || descriptor.Has("FontFile3"));
        var isPictorial = standard is StandardFont.Symbol or StandardFont.ZapfDingbats && _kind is not "TrueType";
        _flags = descriptor?.Number("Flags") ?? (isPictorial ? SymbolicFlag : NonsymbolicFlag);

        var encoding = font["Encoding"];
        var changes = encoding as PdfDictionary;
        if (changes?.List("Differences") is { } differences) _differences = ReadDifferences(changes, differences);
        _base = (changes?.Name("BaseEncoding") ?? encoding as string) switch
        {
            _ when isPictorial && IsSymbolic => standard is StandardFont.Symbol ? BaseEncodings.Symbol : BaseEncodings.ZapfDingbats,
            _ when isPictorial => throw new PdfDoubtException("a symbol font that says it is none"),
            "WinAnsiEncoding" => BaseEncodings.WinAnsi,
            "MacRomanEncoding" => BaseEncodings.MacRoman,
            "MacExpertEncoding" or "PDFDocEncoding" => throw new PdfDoubtException("a rare encoding"),
            _ when !IsSymbolic || (changes is not null && !IsEmbedded) => BaseEncodings.Standard,
            _ => null,
        };
    }

    public bool IsEmbedded { get; }

    /// <summary>The first code that the differences call a space, or -1.</summary>
    public int NamedSpace => _differences is null ? -1 : Array.IndexOf(_differences, "space");

    private bool IsSymbolic => (_flags & SymbolicFlag) != 0;

    /// <returns>NUL if nothing says, and -1 if it is in doubt.</returns>
    public int CharacterOf(int code)
    {
        var name = _differences?[code];

        // TeX calls the glyphs of its bitmap fonts a65, a66 and so on, and does not mean the dingbats of those names.
        if (_kind is "Type3") return name is null or ['a', >= '0' and <= '9', ..] ? 0 : GlyphNames.CharacterOf(name);
        if (name is ".notdef") return InDoubt;

        var character = name is not null ? GlyphNames.CharacterOf(name) : _base?[code] ?? 0;
        if (_kind is "TrueType")
        {
            // Otherwise it turns on the tables in the font's program, all of which agree on ASCII.
            var goesByName = (_flags & NonsymbolicFlag) != 0
                || (_base is BaseEncodings.WinAnsi or BaseEncodings.MacRoman && _differences is null && !(IsEmbedded && IsSymbolic));
            return goesByName ? character : code is >= ' ' and <= '~' && (character == code || character == 0) ? code : InDoubt;
        }

        return name is not null || character != 0 || !IsSymbolic ? character : FromProgram(code);
    }

    private int FromProgram(int code)
    {
        if (!_hasReadProgram) (_builtIn, _hasReadProgram) = (FontPrograms.ReadEncoding(_descriptor, _budget), true);
        return _builtIn is null ? InDoubt : _builtIn(code);
    }

    private static string?[] ReadDifferences(PdfDictionary encoding, List<object?> items)
    {
        var (names, code) = (new string?[256], 0L);
        foreach (var item in items)
        {
            if (encoding.Resolve(item) is not string name) code = (long)(encoding.RealOf(item) ?? 0);
            else if (code++ is >= 0 and <= byte.MaxValue and var named) names[named] = name;
        }

        return names;
    }
}
