using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Office.Cells;

/// <summary>Knows which of a workbook's fonts and cell styles have symbols in place of letters.</summary>
internal sealed class CellFonts
{
    // As many as a record can refer to.
    private const int MostFonts = 1 << 16;

    private readonly List<SymbolFont?> _fonts = [];
    private readonly Dictionary<int, SymbolFont> _byStyle = [];
    private int _styles;

    public bool HasSymbols { get; private set; }

    public SymbolFont? this[int font] => _fonts.ElementAtOrDefault(font);

    public void AddFont(ReadOnlySpan<char> name)
    {
        if (_fonts.Count == MostFonts)
        {
            return;
        }

        _fonts.Add(SymbolFont.Named(name));
        HasSymbols |= _fonts[^1] is not null;
    }

    public void AddStyle(int font)
    {
        if (_styles < MostFonts && this[font] is { } symbols)
        {
            _byStyle[_styles] = symbols;
        }

        _styles++;
    }

    /// <summary>A string as it shows in a cell of this style.</summary>
    /// <param name="text">The string, whose runs with a font of their own are mapped already.</param>
    /// <param name="style">The cell's.</param>
    /// <param name="firstRun">Where the first such run starts. What is before it has the cell's font.</param>
    public ReadOnlySpan<char> Show(ReadOnlySpan<char> text, int style, int firstRun = int.MaxValue)
    {
        if (!HasSymbols || !_byStyle.TryGetValue(style, out var font))
        {
            return text;
        }

        firstRun = Math.Min(firstRun, text.Length);
        return string.Concat(font.Map(text[..firstRun]), text[firstRun..]);
    }
}
