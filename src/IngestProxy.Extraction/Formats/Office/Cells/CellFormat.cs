using System.Buffers;
using System.Globalization;
using ExcelNumberFormat;

namespace IngestProxy.Extraction.Formats.Office.Cells;

/// <summary>Spells a number by a format code (18.8.31), in American English as Tika does.</summary>
internal sealed class CellFormat
{
    // Excel keeps 15 digits, so 1.005 rounds up although the nearest double is just below it.
    private const double RoundingNudge = 1 + 4e-16;
    private const int LongestGeneral = 32;

    private readonly NumberFormat? _format;
    private readonly FixedPointFormat? _fixedPoint;
    private readonly DayFormat? _day;

    /// <param name="code">Null for the General format.</param>
    public CellFormat(string? code)
    {
        if (string.IsNullOrEmpty(code) || code == "@" || code.Equals("General", StringComparison.OrdinalIgnoreCase))
        {
            return;
        }

        try
        {
            // This mark asks for the system's long date; the rest of the code says what that was for the author.
            var format = new NumberFormat(code.Replace("[$-F800]", "", StringComparison.OrdinalIgnoreCase));
            _format = format.IsValid ? format : null;
        }
        catch (Exception fault) when (IsRefusal(fault))
        {
            _format = null;
        }

        if (IsDate)
        {
            _day = DayFormat.Of(code);
        }
        else if (_format is not null)
        {
            _fixedPoint = FixedPointFormat.Of(code, number => Format(number, is1904: false));
        }
    }

    public bool IsDate => _format is { IsDateTimeFormat: true } or { IsTimeSpanFormat: true };

    /// <summary>The code of a format that files do not spell out (18.8.30). Null for General.</summary>
    public static string? BuiltInCode(int id) =>
        id switch
        {
            1 => "0",
            2 => "0.00",
            3 => "#,##0",
            4 => "#,##0.00",
            5 or 6 => "\"$\"#,##0_);(\"$\"#,##0)",
            7 or 8 => "\"$\"#,##0.00_);(\"$\"#,##0.00)",
            9 => "0%",
            10 => "0.00%",
            11 => "0.00E+00",
            12 => "# ?/?",
            13 => "# ??/??",
            14 => "m/d/yy",
            15 => "d-mmm-yy",
            16 => "d-mmm",
            17 => "mmm-yy",
            18 => "h:mm AM/PM",
            19 => "h:mm:ss AM/PM",
            20 or 32 => "h:mm",
            21 or 33 => "h:mm:ss",
            22 => "m/d/yy h:mm",

            // Dates whose spelling depends on an East Asian locale.
            (>= 27 and <= 31) or 36 or (>= 50 and <= 58) => "yyyy/m/d",
            37 or 38 => "#,##0_);(#,##0)",
            39 or 40 => "#,##0.00_);(#,##0.00)",
            41 => "#,##0;(#,##0);\"-\"",
            42 => "\"$\" #,##0;\"$\" (#,##0);\"$\" \"-\"",
            43 => "#,##0.00;(#,##0.00);\"-\"",
            44 => "\"$\" #,##0.00;\"$\" (#,##0.00);\"$\" \"-\"",
            45 => "mm:ss",
            46 => "[h]:mm:ss",
            47 => "mm:ss.0",
            48 => "##0.0E+0",
            _ => null,
        };

    public void Write(double number, bool is1904, ArrayBufferWriter<char> text)
    {
        if (_fixedPoint?.TryWrite(number, text) is true || (!is1904 && _day?.TryWrite(number, text) is true))
        {
            return;
        }

        if (Format(number, is1904) is { } formatted)
        {
            text.Append(formatted.AsSpan().Trim());
        }
        else
        {
            WriteGeneral(number, text);
        }
    }

    /// <summary>As the library spells it, without a short cut. Null if it cannot.</summary>
    public string? Format(double number, bool is1904)
    {
        if (number < 0 && !is1904 && _format is { IsDateTimeFormat: true })
        {
            return null; // There is no date before 1900.
        }

        if (!IsDate && !double.IsInteger(number))
        {
            number *= RoundingNudge;
        }

        try
        {
            return _format?.Format(number, CultureInfo.InvariantCulture, is1904);
        }
        catch (Exception fault) when (IsRefusal(fault))
        {
            return null;
        }
    }

    // Whole numbers keep all their digits, so that long account and telephone numbers can be found.
    private static void WriteGeneral(double number, ArrayBufferWriter<char> text)
    {
        var room = text.GetSpan(LongestGeneral);
        var size = Math.Abs(number);
        var pattern = size is > 1e15 or < 1e-10 ? "0.##############E+00" : "0.##########";
        int length;
        if (size <= 1e15 && double.IsInteger(number))
        {
            ((long)number).TryFormat(room, out length, default, CultureInfo.InvariantCulture);
        }
        else
        {
            number.TryFormat(room, out length, pattern, CultureInfo.InvariantCulture);
        }

        text.Advance(length);
    }

    // What the library throws for an odd code, or a number outside the calendar.
    private static bool IsRefusal(Exception fault) =>
        fault
            is ArgumentException
                or ArithmeticException
                or FormatException
                or InvalidOperationException
                or IndexOutOfRangeException;
}
