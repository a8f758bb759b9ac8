using System.Text;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Rtf;

/// <summary>
/// Which code page the bytes of a font are in ("Character Set" and "Font Table" in the specification).
/// </summary>
internal sealed class RtfFonts
{
    private const int Western = 1252,
        Utf8 = 65001;
    private const int LongestName = 64;

    private readonly Dictionary<int, Encoding> _byFont = [];
    private Encoding _document = Find(Western) ?? Encoding.Latin1;
    private readonly Dictionary<int, SymbolFont> _symbolFonts = [];
    private (int Font, string Text) _name = (-1, "");
    private int? _defaultFont;

    /// <summary>The code page of the document's properties, and of fonts that name none.</summary>
    public Encoding Document => _document;

    /// <param name="font">Null for the default font.</param>
    public Encoding this[int? font] =>
        (font ?? _defaultFont) is { } number ? _byFont.GetValueOrDefault(number, _document) : _document;

    /// <param name="font">Null for the default font.</param>
    /// <returns>Null for an ordinary font.</returns>
    public SymbolFont? SymbolsOf(int? font) =>
        (font ?? _defaultFont) is { } number ? _symbolFonts.GetValueOrDefault(number) : null;

    /// <summary>Takes the next piece of a name in the font table. A semicolon ends the name.</summary>
    public void AddToName(int? font, ReadOnlySpan<byte> piece)
    {
        if (font is not { } number)
        {
            return;
        }

        if (_name.Font != number)
        {
            _name = (number, "");
        }

        if (_name.Text.Length + piece.Length > LongestName)
        {
            return;
        }

        _name.Text += Encoding.Latin1.GetString(piece);
        if (SymbolFont.Named(_name.Text.Split(';')[0]) is { } symbols)
        {
            _symbolFonts[number] = symbols;
        }
        else
        {
            _symbolFonts.Remove(number);
        }
    }

    /// <summary>Takes note of a control word, if it is about code pages.</summary>
    /// <param name="word">Its name.</param>
    /// <param name="parameter">Its parameter.</param>
    /// <param name="font">The font that the last <c>\f</c> named.</param>
    public void Read(ReadOnlySpan<char> word, int? parameter, int? font)
    {
        switch (word)
        {
            case "mac" or "pc" or "pca" or "ansicpg":
                _document = Find(
                    word switch
                    {
                        "mac" => 10000,
                        "pc" => 437,
                        "pca" => 850,
                        _ => parameter,
                    }
                ) ?? _document;
                break;
            case "deff":
                _defaultFont = parameter;
                break;
            case "fcharset"
            or "cpg" when font is { } number && Find(word is "cpg" ? parameter : CodePageOf(parameter)) is { } encoding:
                _byFont[number] = encoding;
                break;
        }
    }

    private static Encoding? Find(int? codePage) =>
        codePage switch
        {
            Utf8 => Encoding.UTF8,
            > 0 and < ushort.MaxValue => CodePagesEncodingProvider.Instance.GetEncoding(codePage.Value),
            _ => null,
        };

    private static int? CodePageOf(int? charset) =>
        charset switch
        {
            0 => Western,
            77 => 10000,
            78 => 10001,
            79 => 10003,
            80 => 10008,
            81 => 10002,
            83 => 10005,
            84 => 10004,
            85 => 10006,
            86 => 10081,
            87 => 10021,
            88 => 10029,
            89 => 10007,
            128 => 932,
            129 => 949,
            130 => 1361,
            134 => 936,
            136 => 950,
            161 => 1253,
            162 => 1254,
            163 => 1258,
            177 or 181 => 1255,
            178 or 179 or 180 => 1256,
            186 => 1257,
            204 => 1251,
            222 => 874,
            238 => 1250,
            254 => 437,
            255 => 850,
            _ => null,
        };
}
