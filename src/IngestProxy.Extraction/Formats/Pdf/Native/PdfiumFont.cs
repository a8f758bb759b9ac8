using System.Text;
using IngestProxy.Extraction.Formats.Pdf.Fonts;
using IngestProxy.Extraction.Formats.Pdf.Lines;

namespace IngestProxy.Extraction.Formats.Pdf.Native;

/// <summary>
/// What is learned of a font while one page is read. PDFium is slow to answer, so its answers are kept.
/// </summary>
internal sealed unsafe class PdfiumFont(nint handle, UnmappedCodes unmapped)
{
    // ISO 32000-1, annex C.2, and a NUL.
    private const int LongestName = 128;

    private readonly Dictionary<uint, float> _widths = [];
    private readonly Dictionary<uint, string?> _namedTexts = [];
    private readonly float[] _lastWidths = new float[byte.MaxValue + 1];
    private string? _name;
    private FontLook? _look;
    private double _widthSum;
    private int _widthCount;

    /// <summary>The height of the letters in font sizes, judged by the widths that were noted.</summary>
    public float Em => PdfFont.EmFor(_widthCount == 0 ? 0.5 : _widthSum / _widthCount);

    /// <summary>A Type 3 font has no name, and may have a scale of its own.</summary>
    public bool MayHaveOwnScale => Name.Length == 0;

    public FontLook Look =>
        _look ??= FontLooks.Of(Name, Math.Max(Pdfium.FPDFFont_GetFlags(handle), 0), Pdfium.FPDFFont_GetWeight(handle));

    private string Name => _name ??= ReadName();

    /// <summary>
    /// The width of a character's glyph, in font sizes. It is a guess: two glyphs may have one character.
    /// </summary>
    public float WidthOf(uint character)
    {
        if (_widths.TryGetValue(character, out var width))
        {
            return width;
        }

        return _widths[character] = Pdfium.FPDFFont_GetGlyphWidth(handle, character, 1, out width) != 0 ? width : 0;
    }

    /// <summary>The text of a code that PDFium cannot map, or null.</summary>
    public string? TextOfUnmapped(uint code) =>
        _namedTexts.TryGetValue(code, out var text) ? text : _namedTexts[code] = unmapped.TextOf(Name, code);

    /// <summary>The width in font sizes that was last noted for a character of Latin-1; 0 for any other.</summary>
    public float LastWidthOf(uint character) => character < _lastWidths.Length ? _lastWidths[character] : 0;

    public void NoteWidth(uint character, float width)
    {
        if (character is > 0 and <= byte.MaxValue)
        {
            _lastWidths[character] = width;
        }

        if (width > 0)
        {
            _widthSum = _widthSum + width;
            _widthCount = _widthCount + 1;
        }
    }

    private string ReadName()
    {
        var name = stackalloc byte[LongestName];
        var length = Pdfium.FPDFFont_GetBaseFontName(handle, name, LongestName);
        return length is > 0 and <= LongestName ? Encoding.UTF8.GetString(name, (int)length - 1) : "";
    }
}
