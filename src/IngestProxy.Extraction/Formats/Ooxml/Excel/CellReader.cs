using System.Buffers;
using System.Globalization;
using IngestProxy.Extraction.Formats.Office.Cells;
using IngestProxy.Extraction.Markup;

namespace IngestProxy.Extraction.Formats.Ooxml.Excel;

/// <summary>Reads a cell (18.3.1.4) as Excel shows it. A formula gives its stored result.</summary>
internal sealed class CellReader(SharedStrings strings, CellStyles styles, bool is1904)
{
    /// <summary>What Tika writes before a value such as <c>#DIV/0!</c>.</summary>
    public const string ErrorLabel = "ERROR:";

    private readonly ArrayBufferWriter<char> _value = new();
    private readonly char[] _plain = new char[PlainCell.LongestValue];

    /// <param name="xml">On the cell.</param>
    /// <param name="value">Valid until the next call.</param>
    /// <returns>False for a cell that has only a style.</returns>
    public bool TryRead(PartReader xml, out ReadOnlySpan<char> value)
    {
        var type = xml.Peek("t") switch
        {
            "s" => CellType.SharedString,
            "str" or "inlineStr" => CellType.Text,
            "b" => CellType.Boolean,
            "e" => CellType.Error,
            "d" => CellType.Date,
            _ => CellType.Number,
        };
        var style = xml.Number("s") ?? 0;

        var found = false;
        for (var cell = xml.Enter(); xml.NextChild(cell); )
        {
            if (xml.Name is not ("v" or "is"))
            {
                continue;
            }

            found = true;
            _value.ResetWrittenCount();
            if (xml.Name == "is")
            {
                ApplyFont(style, RichText.Read(xml, _value));
            }
            else
            {
                Write(xml.ReadValue(), type, style);
            }
        }

        value = found ? _value.WrittenSpan : [];
        return found;
    }

    /// <param name="cell">One that has a value.</param>
    /// <param name="stored">That value.</param>
    /// <returns>Valid until the next call.</returns>
    public ReadOnlySpan<char> Read(PlainCell cell, ReadOnlySpan<byte> stored)
    {
        for (var at = 0; at < stored.Length; at++)
        {
            _plain[at] = (char)stored[at];
        }

        _value.ResetWrittenCount();
        Write(_plain.AsSpan(0, stored.Length), cell.Type, cell.Style);
        return _value.WrittenSpan;
    }

    private void ApplyFont(int style, int firstRun)
    {
        if (styles.MayHaveSymbols(style))
        {
            styles.Show(_value.WrittenSpan, style, firstRun).CopyTo(_value.Written());
        }
    }

    private void Write(ReadOnlySpan<char> stored, CellType type, int style)
    {
        switch (type)
        {
            case CellType.SharedString:
                if (!int.TryParse(stored, CultureInfo.InvariantCulture, out var index))
                {
                    break;
                }

                _value.Append(strings[index]);
                if (styles.MayHaveSymbols(style))
                {
                    ApplyFont(style, strings.FirstRunOf(index));
                }

                break;
            case CellType.Number when StoredNumber.TryParse(stored, out var number):
                styles[style].Write(number, is1904, _value);
                break;
            case CellType.Date
                when styles[style].IsDate
                    && DateTime.TryParse(
                        stored,
                        CultureInfo.InvariantCulture,
                        DateTimeStyles.AdjustToUniversal | DateTimeStyles.NoCurrentDateDefault,
                        out var date
                    )
                    && (date.Date == DateTime.MinValue || date.Year >= 1900):
                styles[style].Write(date.ToOADate(), is1904: false, _value);
                break;
            case CellType.Boolean:
                _value.Append(stored is "0" or "false" ? "FALSE" : "TRUE");
                break;
            case CellType.Error:
                _value.Append(ErrorLabel);
                _value.Append(stored);
                break;
            default:
                RichText.Unescape(stored, _value);
                ApplyFont(style, firstRun: int.MaxValue);
                break;
        }
    }
}
