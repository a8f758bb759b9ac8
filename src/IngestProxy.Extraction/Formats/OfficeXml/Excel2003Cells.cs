using System.Globalization;
using IngestProxy.Extraction.Formats.Office.Cells;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.OfficeXml;

/// <summary>Spells the values of cells by the number formats of their styles.</summary>
internal sealed class Excel2003Cells
{
    // As many as Excel allows.
    private const int MostStyles = 1 << 16;

    private static readonly CellFormat General = new(null);
    private static readonly CellFormat PlainDate = new("yyyy-mm-dd"),
        PlainTime = new("yyyy-mm-dd hh:mm:ss");

    private readonly Dictionary<string, CellFormat> _formats = [];
    private readonly NumberCells _numbers = new();

    /// <summary>Reads the current <c>Styles</c>.</summary>
    public void ReadStyles(PartReader xml)
    {
        for (var styles = xml.Enter(); _formats.Count < MostStyles && xml.NextChild(styles); )
        {
            if (xml["ID"] is not { } id)
            {
                continue;
            }

            if (_formats.TryGetValue(xml["Parent"] ?? "", out var inherited))
            {
                _formats[id] = inherited;
            }

            if (xml.NextDescendant(xml.Enter(), "NumberFormat"))
            {
                _formats[id] = new CellFormat(CodeOf(xml["Format"]));
            }
        }
    }

    /// <summary>Writes the current <c>Data</c>.</summary>
    public void Write(PartReader xml, string? style, TextSink text)
    {
        var type = xml["Type"];
        var format = _formats.GetValueOrDefault(style ?? "Default", General);
        var stored = xml.ReadValue();
        if (
            type is "Number"
            && double.TryParse(stored, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        )
        {
            text.Append(_numbers.Spell(number, format));
        }
        else if (type is "DateTime" && DayNumberOf(stored) is { } day)
        {
            text.Append(
                _numbers.Spell(
                    day,
                    format.IsDate ? format
                        : double.IsInteger(day) ? PlainDate
                        : PlainTime
                )
            );
        }
        else if (type is "Boolean")
        {
            text.Append(stored is "0" ? "FALSE" : "TRUE");
        }
        else
        {
            text.AppendWords(stored);
        }
    }

    // A time without a day is stored on the last day of 1899.
    private static double? DayNumberOf(ReadOnlySpan<char> stored) =>
        !DateTime.TryParse(stored, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out var date) ? null
        : date.Year >= 1900 ? date.ToOADate()
        : date.Year == 1899 ? date.TimeOfDay.TotalDays
        : null;

    // The common formats have names in place of their codes.
    private static string? CodeOf(string? format) =>
        format switch
        {
            "General Number" or "Yes/No" or "True/False" or "On/Off" => null,
            "Fixed" => CellFormat.BuiltInCode(2),
            "Standard" => CellFormat.BuiltInCode(4),
            "Currency" => CellFormat.BuiltInCode(7),
            "Euro Currency" => "\"€\"#,##0.00",
            "Percent" => CellFormat.BuiltInCode(10),
            "Scientific" => CellFormat.BuiltInCode(11),
            "Short Date" => CellFormat.BuiltInCode(14),
            "Medium Date" => CellFormat.BuiltInCode(15),
            "Long Date" => "dddd, mmmm d, yyyy",
            "General Date" => CellFormat.BuiltInCode(22),
            "Short Time" => CellFormat.BuiltInCode(20),
            "Medium Time" => CellFormat.BuiltInCode(18),
            "Long Time" => CellFormat.BuiltInCode(19),
            _ => format,
        };
}
