using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Formats.Office.Cells;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Packaging;

namespace IngestProxy.Extraction.Formats.Xlsb;

/// <summary>
/// Spells the values of cells, with the workbook's styles and as much of its shared strings as is asked for.
/// </summary>
internal sealed class BinaryCells : IDisposable
{
    // [MS-XLSB] 2.3.2
    public const int Rk = 2,
        Error = 3,
        Bool = 4,
        Real = 5,
        InlineString = 6,
        SharedString = 7,
        RichString = 62;
    public const int FormulaString = 8,
        FormulaNumber = 9,
        FormulaBool = 10,
        FormulaError = 11;

    private const int StringItem = 19,
        Font = 43,
        Format = 44,
        Style = 47,
        CellStylesStart = 617,
        CellStylesEnd = 618;

    private readonly NumberCells _numbers;
    private readonly BinaryPart _table;
    private readonly ExtractionBudget _budget;
    private readonly CellFonts _fonts = new();
    private readonly List<(string Text, int FirstRun)> _strings = [];

    public BinaryCells(OpcPackage package, Relationships links, bool is1904, ExtractionBudget budget)
    {
        _budget = budget;
        _numbers = new NumberCells { Is1904 = is1904 };
        _table = new BinaryPart(package.Open(links.FirstOf("sharedStrings") ?? "xl/sharedStrings.bin"), budget);
        using var styles = new BinaryPart(package.Open(links.FirstOf("styles") ?? "xl/styles.bin"), budget);
        for (
            var isForCells = false;
            styles.Next() && styles.Type != CellStylesEnd;
            isForCells |= styles.Type == CellStylesStart
        )
        {
            if (styles.Type == Format)
            {
                _numbers.AddCode(styles.Data.U16(0), styles.StringAt(2));
            }

            if (styles.Type == Font)
            {
                _fonts.AddFont(styles.StringAt(21));
            }

            if (styles.Type != Style || !isForCells)
            {
                continue;
            }

            _numbers.AddStyle(styles.Data.U16(2));
            _fonts.AddStyle(styles.Data.U16(4));
        }
    }

    /// <summary>The text of a cell, given its record from the style on. It is valid until the next call.</summary>
    public ReadOnlySpan<char> Spell(int type, ByteRange cell) =>
        type switch
        {
            Rk => _numbers.Spell(NumberCells.FromRk(cell.I32(4)), _numbers.FormatOfStyle(cell.U16(0))),
            Real or FormulaNumber => _numbers.Spell(cell.F64(4), _numbers.FormatOfStyle(cell.U16(0))),
            Bool or FormulaBool => cell.U8(4) == 0 ? "FALSE" : "TRUE",
            Error or FormulaError => "ERROR",
            InlineString or FormulaString => _fonts.Show(cell.Cut(8, 2L * cell.I32(4)).Utf16(), cell.U16(0)),
            RichString => InCell(RichText(cell.Cut(4)), cell),
            _ => InCell(Shared(cell.I32(4)), cell),
        };

    public void Dispose() => _table.Dispose();

    private ReadOnlySpan<char> InCell((string Text, int FirstRun) value, ByteRange cell) =>
        _fonts.Show(value.Text, cell.U16(0), value.FirstRun);

    // 2.5.121: the text, perhaps its runs, and perhaps its phonetic reading.
    private (string Text, int FirstRun) RichText(ByteRange data)
    {
        var flags = data.U8(0);
        data = data.Cut(1);
        var text = BinaryPart.TakeString(ref data);
        var runs = (flags & 1) != 0 ? data.Cut(4, 4L * data.U32(0)) : default;
        if ((flags & 1) != 0)
        {
            data = data.Cut(4 + runs.Length);
        }

        if (_fonts.HasSymbols)
        {
            text = string.Create(text.Length, (text, runs, _fonts), ApplyRuns);
        }

        if ((flags & 2) != 0 && BinaryPart.TakeString(ref data) is { Length: > 0 } reading)
        {
            text = $"{text} {reading}";
        }

        return (text, runs.IsEmpty ? int.MaxValue : runs.U16(0));
    }

    // Each run is the place of its first character and its font, and ends where the next starts.
    private static void ApplyRuns(Span<char> shown, (string Text, ByteRange Runs, CellFonts Fonts) stored)
    {
        stored.Text.CopyTo(shown);
        var end = 0;
        for (var runs = stored.Runs; !runs.IsEmpty; runs = runs.Cut(4))
        {
            var start = Math.Clamp(runs.U16(0), end, shown.Length);
            end = runs.Length > 4 ? Math.Clamp(runs.U16(4), start, shown.Length) : shown.Length;
            stored.Fonts[runs.U16(2)]?.Map(shown[start..end]);
        }
    }

    private (string Text, int FirstRun) Shared(int index)
    {
        while (index >= _strings.Count && _table.Next())
        {
            if (_table.Type == StringItem)
            {
                _strings.Add(RichText(_table.Data));
            }
        }

        if (index >= _strings.Count)
        {
            _budget.NoteGap(Gaps.Damaged);
        }

        return _strings.ElementAtOrDefault(index);
    }
}
