using System.Globalization;
using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.Pdf.Fonts;

/// <summary>
/// The characters of a simple font's codes (ISO 32000-1, 9.6.6), with what the standard leaves open as in PDFium.
/// </summary>
internal sealed class SimpleEncoding
{
    private const int SymbolicFlag = 1 << 2,
        NonsymbolicFlag = 1 << 5;

    private readonly PdfDictionary? _descriptor;
    private readonly ExtractionBudget _budget;
    private readonly string? _kind;
    private readonly long _flags;

    // Null for the encoding that is built into the font's program.
    private readonly string? _base;
    private readonly string?[]? _differences;
    private Func<int, string>? _builtIn;
    private bool _hasReadProgram;

    public SimpleEncoding(PdfDictionary font, PdfDictionary? descriptor, StandardFont standard, ExtractionBudget budget)
    {
        (_descriptor, _budget, _kind) = (descriptor, budget, font.Name("Subtype"));
        IsEmbedded =
            descriptor is not null
            && (descriptor.Has("FontFile") || descriptor.Has("FontFile2") || descriptor.Has("FontFile3"));
        var isPictorial = standard is StandardFont.Symbol or StandardFont.ZapfDingbats && _kind is not "TrueType";
        _flags = descriptor?.Number("Flags") ?? (isPictorial ? SymbolicFlag : NonsymbolicFlag);

        var encoding = font["Encoding"];
        var changes = encoding as PdfDictionary;
        if (changes?.List("Differences") is { } differences)
        {
            _differences = ReadDifferences(changes, differences);
        }

        _base = (changes?.Name("BaseEncoding") ?? encoding as string) switch
        {
            _ when isPictorial && IsSymbolic => standard is StandardFont.Symbol
                ? BaseEncodings.Symbol
                : BaseEncodings.ZapfDingbats,
            _ when isPictorial => throw new PdfDoubtException("a symbol font that says it is none"),
            "WinAnsiEncoding" => BaseEncodings.WinAnsi,
            "MacRomanEncoding" => BaseEncodings.MacRoman,
            "MacExpertEncoding" or "PDFDocEncoding" => throw new PdfDoubtException("a rare encoding"),
            _ when !IsSymbolic || (changes is not null && !IsEmbedded) => BaseEncodings.Standard,
            _ => null,
        };
    }

    public bool IsEmbedded { get; }

    private bool NamesItsBase => _base is BaseEncodings.WinAnsi or BaseEncodings.MacRoman;

    private bool IsSymbolic => (_flags & SymbolicFlag) != 0;

    /// <returns>Empty if nothing says, and null if it is in doubt.</returns>
    public string? TextOf(int code)
    {
        var name = _differences?[code];
        if (_kind is "Type3")
        {
            return TextOfType3(name, code);
        }

        if (name is ".notdef")
        {
            return null;
        }

        var text = name is not null ? GlyphNames.TextOf(name) : BaseEncodings.TextOf(_base, code);
        if (_kind is "TrueType")
        {
            // Otherwise it turns on the tables in the font's program, all of which agree on ASCII.
            var goesByName =
                (_flags & NonsymbolicFlag) != 0
                || (NamesItsBase && _differences is null && !(IsEmbedded && IsSymbolic));
            if (goesByName)
            {
                return text;
            }

            // Ghostscript's subsets are symbolic, begin at code 1, and name each glyph (9.10.2). No table has a
            // character for a control code.
            var isNamed = name is not null && text is not "" && NamesItsBase;
            if (isNamed || code < ' ')
            {
                return text;
            }

            var isAscii = code is >= ' ' and <= '~' && (text is "" || (text is [var only] && only == code));
            return isAscii ? new string((char)code, 1) : null;
        }

        return name is not null || text is not "" || !IsSymbolic ? text : FromProgram(code);
    }

    /// <summary>
    /// The text of a code by the name that this font gives to its glyph; empty or null if there is none.
    /// </summary>
    public string? NamedTextOf(int code)
    {
        var name = _differences?[code];
        if (_kind is "Type3")
        {
            return TextOfType3(name, code);
        }

        if (name is not null)
        {
            return GlyphNames.TextOf(name);
        }

        return _base is null && _kind is not "TrueType" ? FromProgram(code) : null;
    }

    // TeX names the glyphs of its bitmap fonts by their codes, as a65, and does not mean the dingbats of those names.
    // Its fonts have their letters and digits where ASCII has.
    private string TextOfType3(string? name, int code)
    {
        if (name is null)
        {
            return NamesItsBase ? BaseEncodings.TextOf(_base, code) : "";
        }

        if (name is not ['a', >= '0' and <= '9', ..])
        {
            return GlyphNames.TextOf(name);
        }

        var isNamedByCode = int.TryParse(name.AsSpan(1), CultureInfo.InvariantCulture, out var named) && named == code;
        return isNamedByCode && char.IsAsciiLetterOrDigit((char)code) ? new string((char)code, 1) : "";
    }

    private string? FromProgram(int code)
    {
        if (!_hasReadProgram)
        {
            _builtIn = FontPrograms.ReadEncoding(_descriptor, _budget);
            _hasReadProgram = true;
        }

        return _builtIn?.Invoke(code);
    }

    private static string?[] ReadDifferences(PdfDictionary encoding, List<object?> items)
    {
        var names = new string?[256];
        var code = 0L;
        foreach (var item in items)
        {
            if (encoding.Resolve(item) is not string name)
            {
                code = (long)(encoding.RealOf(item) ?? 0);
            }
            else if (code++ is >= 0 and <= byte.MaxValue and var named)
            {
                names[named] = name;
            }
        }

        return names;
    }
}
