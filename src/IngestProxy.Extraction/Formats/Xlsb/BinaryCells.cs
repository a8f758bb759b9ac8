using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Formats.Office.Cells;
using IngestProxy.Extraction.Packaging;

namespace IngestProxy.Extraction.Formats.Xlsb;

/// <summary>Spells the values of cells, with the workbook's styles and as much of its shared strings as is asked for.</summary>
internal sealed class BinaryCells : IDisposable
{
    // [MS-XLSB] 2.3.2
    public const int Rk = 2, Error = 3, Bool = 4, Real = 5, InlineString = 6, SharedString = 7, RichString = 62;
    public const int FormulaString = 8, FormulaNumber = 9, FormulaBool = 10, FormulaError = 11;

    private const int StringItem = 19, Format = 44, Style = 47, CellStylesStart = 617, CellStylesEnd = 618;

    private readonly NumberCells _numbers;
    private readonly BinaryPart _table;
    private readonly List<string> _strings = [];

    public BinaryCells(OpcPackage package, Relationships links, bool is1904)
    {
        _numbers = new NumberCells { Is1904 = is1904 };
        _table = new BinaryPart(package.Open(links.FirstOf("sharedStrings") ?? "xl/sharedStrings.bin"));
        using var styles = new BinaryPart(package.Open(links.FirstOf("styles") ?? "xl/styles.bin"));
        for (var isForCells = false; styles.Next() && styles.Type != CellStylesEnd; isForCells |= styles.Type == CellStylesStart)
        {
            if (styles.Type == Format) _numbers.AddCode(styles.Data.U16(0), styles.StringAt(2));
            else if (styles.Type == Style && isForCells) _numbers.AddStyle(styles.Data.U16(2));
        }
    }

    /// <summary>The text of a cell, given its record from the style on. It is valid until the next call.</summary>
    public ReadOnlySpan<char> Spell(int type, ByteRange cell) => type switch
    {
        Rk => _numbers.Spell(NumberCells.FromRk(cell.I32(4)), _numbers.FormatOfStyle(cell.U16(0))),
        Real or FormulaNumber => _numbers.Spell(cell.F64(4), _numbers.FormatOfStyle(cell.U16(0))),
        Bool or FormulaBool => cell.U8(4) == 0 ? "FALSE" : "TRUE",
        Error or FormulaError => "ERROR",
        InlineString or FormulaString => cell.Cut(8, 2L * cell.I32(4)).Utf16(),
        RichString => RichText(cell.Cut(4)),
        _ => Shared(cell.I32(4)),
    };

    public void Dispose() => _table.Dispose();

    // 2.5.121: the text, perhaps its runs, and perhaps its phonetic reading.
    private static string RichText(ByteRange data)
    {
        var flags = data.U8(0);
        data = data.Cut(1);
        var text = BinaryPart.TakeString(ref data);
        if ((flags & 1) != 0) data = data.Cut(4 + (4L * data.U32(0)));
        return (flags & 2) != 0 && BinaryPart.TakeString(ref data) is { Length: > 0 } reading ? $"{text} {reading}" : text;
    }

    private string? Shared(int index)
    {
        while (index >= _strings.Count && _table.Next())
        {
            if (_table.Type == StringItem) _strings.Add(RichText(_table.Data));
        }

        return _strings.ElementAtOrDefault(index);
    }
}
