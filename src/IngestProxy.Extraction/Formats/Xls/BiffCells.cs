using System.Globalization;
using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Formats.Office.Cells;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Xls;

/// <summary>
/// Writes the records of cells: a line for each row, with a tab before each column. A formula gives its stored result.
/// </summary>
internal sealed class BiffCells(int version, BiffStrings strings, TextSink text)
{
    private const int Columns = 256;

    private int? _row;
    private ByteRange _formula;

    public NumberCells Numbers { get; set; } = new();

    /// <summary>Does nothing for a record that is no cell.</summary>
    public void Write(BiffRecord record)
    {
        var data = record.Data;
        switch (record.Type)
        {
            case BiffType.LabelSst:
                Put(data, strings.InCell(data.I32(6), style: data.U16(4)));
                break;
            case BiffType.Label or BiffType.RichLabel:
                var label = strings.Read(record, 6, lengthBytes: 2);
                Put(data, record.Type is BiffType.Label ? strings.Fonts.Show(label, style: data.U16(4)) : label);
                break;
            case BiffType.Label2: // The data of a chart of Microsoft Graph has the records of Excel 2 in every version.
                Put(data, strings.Read(record, 7, lengthBytes: 1));
                break;
            case BiffType.Number:
                PutNumber(data, data.F64(6));
                break;
            case BiffType.Number2 when version > 2:
                Put(data, Numbers.Spell(data.F64(7), Numbers.Format(data.U16(5))));
                break;
            case BiffType.Number2 or BiffType.Integer2 when version == 2:
                PutNumber(data, record.Type == BiffType.Number2 ? data.F64(7) : data.U16(7));
                break;
            case BiffType.Rk:
                PutNumber(data, NumberCells.FromRk(data.I32(6)));
                break;
            case BiffType.MulRk:
                for (var i = 0; 10 + (6 * i) <= data.Length; i++)
                {
                    PutNumber(data, NumberCells.FromRk(data.I32(6 + (6 * i))), i);
                }

                break;
            case BiffType.BoolErr or BiffType.BoolErr2 when data.U8(data.Length - 1) == 0:
                Put(data, data.U8(data.Length - 2) == 0 ? "FALSE" : "TRUE");
                break;
            case BiffType.Formula or BiffType.Formula3 or BiffType.Formula4:
                PutResult(data);
                break;
            case BiffType.String or BiffType.String2:
                Put(_formula, strings.Read(record, 0, record.Type == BiffType.String ? 2 : 1));
                break;
        }
    }

    public void EndRow()
    {
        if (_row is { } row)
        {
            text.EndRow(row + 1);
        }

        _row = null;
    }

    // [MS-XLS] 2.5.133. A result that is text comes in a record of its own.
    private void PutResult(ByteRange cell)
    {
        var result = cell.Cut(version == 2 ? 7 : 6);
        _formula = cell;
        if (result.U16(6) != 0xFFFF)
        {
            PutNumber(cell, result.F64(0));
        }
        else if (result.U8(0) == 1)
        {
            Put(cell, result.U8(2) == 0 ? "FALSE" : "TRUE");
        }
    }

    private void PutNumber(ByteRange cell, double number, int index = 0)
    {
        var format =
            version == 2 ? Numbers.Format(cell.U8(5) & 0x3F) : Numbers.FormatOfStyle(cell.U16(4 + (6 * index)));
        Put(cell, version == 8 || format.IsDate ? Numbers.Spell(number, format) : SpellAsJava(number), index);
    }

    // Before Excel 97 Tika applies no format, and indexes that are in use hold these spellings: 12.0 and 4.17168E7.
    private static string SpellAsJava(double number)
    {
        var digits = number.ToString("R", CultureInfo.InvariantCulture);
        if (Math.Abs(number) is not (>= 1e7 or (> 0 and < 1e-3)))
        {
            return double.IsInteger(number) ? digits + ".0" : digits;
        }

        return number.ToString("0.0###############E0", CultureInfo.InvariantCulture);
    }

    private void Put(ByteRange cell, ReadOnlySpan<char> value, int index = 0)
    {
        value = value.Trim();
        if (value.IsEmpty)
        {
            return;
        }

        if (cell.U16(0) != _row)
        {
            EndRow();
            _row = cell.U16(0);
        }

        text.StartCellAt(Math.Min(cell.U16(2) + index, Columns));
        text.AppendWords(value);
    }
}
