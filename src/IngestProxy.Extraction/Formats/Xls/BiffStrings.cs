using System.Buffers;
using System.Text;
using IngestProxy.Extraction.Formats.Office;
using IngestProxy.Extraction.Formats.Office.Cells;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Xls;

/// <summary>
/// Reads the strings of records, and the shared table ([MS-XLS] 2.4.265) as far as cells have asked for.
/// </summary>
internal sealed class BiffStrings(int version)
{
    private const int HasPhonetics = 4,
        HasRuns = 8,
        PhoneticsHead = 14;

    private readonly ArrayBufferWriter<char> _shared = new(),
        _single = new();
    private readonly List<int> _bounds = [0];
    private readonly Dictionary<int, int> _firstRuns = [];
    private ContinuedData? _table;

    public CellFonts Fonts { get; } = new();

    /// <summary>Whether a cell has asked for a string that the table lacks.</summary>
    public bool LacksAny { get; private set; }

    /// <summary>The code page of a workbook older than Excel 97.</summary>
    public Encoding Encoding { get; set; } = CodePages.Western;

    /// <summary>Empty for a string that the table lacks.</summary>
    public ReadOnlySpan<char> this[int index] =>
        Has(index) ? _shared.WrittenSpan[_bounds[index].._bounds[index + 1]] : [];

    /// <summary>How many of the shared strings have been read so far.</summary>
    public int ReadCount => _bounds.Count - 1;

    /// <summary>A shared string as it shows in a cell of this style.</summary>
    public ReadOnlySpan<char> InCell(int index, int style)
    {
        LacksAny |= !Has(index);
        return Fonts.HasSymbols
            ? Fonts.Show(this[index], style, _firstRuns.GetValueOrDefault(index, int.MaxValue))
            : this[index];
    }

    public bool Has(int index)
    {
        while (index >= ReadCount && _table is { HasMore: true })
        {
            ReadShared(_table);
        }

        return index >= 0 && index < ReadCount;
    }

    /// <summary>2.5.129: no font has the number 4.</summary>
    public static int FontIndex(int number) => number < 4 ? number : number - 1;

    public void UseTable(BiffRecord table) => _table = new ContinuedData(table, 8);

    /// <summary>A string after its length of one or two bytes. It is valid until the next call.</summary>
    public ReadOnlySpan<char> Read(BiffRecord record, int at, int lengthBytes)
    {
        var length = lengthBytes == 1 ? record.Data.U8(at) : record.Data.U16(at);
        at += lengthBytes;
        return version == 8
            ? Characters(record, at + 1, length, record.Data.U8(at))
            : Encoding.GetString(record.Data.Cut(at, length).Span);
    }

    /// <summary>2.4.329: the text of a comment or a shape lies in the records after its own.</summary>
    public ReadOnlySpan<char> ReadTextObject(BiffRecord record) =>
        Characters(record, record.Data.Length, record.Data.U16(10), flags: 0);

    private ReadOnlySpan<char> Characters(BiffRecord record, int at, int length, int flags)
    {
        _single.ResetWrittenCount();
        new ContinuedData(record, at).ReadCharacters(length, flags, _single);
        return _single.WrittenSpan;
    }

    // 2.5.132: each run is the place of its first character and its font, and ends where the next starts.
    private void ApplyRuns(ContinuedData table, int count)
    {
        var text = _shared.Written()[_bounds[^1]..];
        SymbolFont? font = null;
        var start = 0;
        for (var run = 0; run < count; run++)
        {
            var end = Math.Clamp(table.ReadUInt16(), start, text.Length);
            if (run == 0)
            {
                _firstRuns[ReadCount] = end;
            }

            font?.Map(text[start..end]);
            (start, font) = (end, Fonts[FontIndex(table.ReadUInt16())]);
        }

        font?.Map(text[start..]);
    }

    // 2.5.293 and 2.5.87. A phonetic reading follows its text after a space.
    private void ReadShared(ContinuedData table)
    {
        int length = table.ReadUInt16(),
            flags = table.ReadByte();
        var runs = (flags & HasRuns) != 0 ? table.ReadUInt16() : 0;
        var extra = (flags & HasPhonetics) != 0 ? table.ReadUInt32() : 0;
        table.ReadCharacters(length, flags, _shared);
        if (runs > 0 && Fonts.HasSymbols)
        {
            ApplyRuns(table, runs);
        }
        else
        {
            table.Skip(4 * runs);
        }

        if (extra >= PhoneticsHead)
        {
            table.Skip(PhoneticsHead - 4);
            var reading = Math.Min(Math.Min(table.ReadUInt16(), table.ReadUInt16()), (extra - PhoneticsHead) / 2);
            if (reading > 0)
            {
                _shared.Write(" ");
            }

            for (var i = 0; i < reading; i++)
            {
                _shared.Write([(char)table.ReadUInt16()]);
            }

            extra -= PhoneticsHead + (2 * reading);
        }

        table.Skip(extra);
        _bounds.Add(_shared.WrittenCount);
    }
}
