using System.Buffers;

namespace IngestProxy.Extraction.Formats.Office.Cells;

/// <summary>Spells the numbers of a workbook by the formats of their cells' styles.</summary>
internal sealed class NumberCells
{
    private readonly Dictionary<int, string> _codes = [];
    private readonly Dictionary<int, CellFormat> _formats = [];
    private readonly List<int> _formatIds = [];
    private readonly ArrayBufferWriter<char> _spelt = new();

    public bool Is1904 { get; set; }

    public int CodeCount => _codes.Count;

    /// <summary>Unpacks a number of 30 bits ([MS-XLS] 2.5.217).</summary>
    public static double FromRk(int packed)
    {
        const int InHundredths = 1,
            Whole = 2;
        var number = (packed & Whole) != 0 ? packed >> 2 : BitConverter.Int64BitsToDouble((long)(packed & ~3) << 32);
        return (packed & InHundredths) != 0 ? number / 100 : number;
    }

    public void AddCode(int id, string code) => _codes[id] = code;

    public void AddStyle(int formatId) => _formatIds.Add(formatId);

    public CellFormat FormatOfStyle(int style) =>
        Format(style >= 0 && style < _formatIds.Count ? _formatIds[style] : 0);

    public CellFormat Format(int id) =>
        _formats.TryGetValue(id, out var format)
            ? format
            : _formats[id] = new CellFormat(_codes.GetValueOrDefault(id) ?? CellFormat.BuiltInCode(id));

    /// <summary>The text is valid until the next call.</summary>
    public ReadOnlySpan<char> Spell(double number, CellFormat format)
    {
        _spelt.ResetWrittenCount();
        format.Write(number, Is1904, _spelt);
        return _spelt.WrittenSpan;
    }
}
