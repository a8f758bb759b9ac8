using System.Buffers;

namespace IngestProxy.Extraction.Formats.Office.Cells;

/// <summary>
/// A short cut for the formats of most dates: a day, a month and a year in digits, such as <c>m/d/yy</c>.
/// </summary>
internal sealed class DayFormat(string code)
{
    // Excel takes 1900 for a leap year, so its days agree with the calendar only from March on. The last is in 9999.
    private const int FirstDay = 61,
        LastDay = 2_958_465;
    private static readonly DateOnly DayZero = new(1899, 12, 30);

    /// <returns>Null for any other kind of format.</returns>
    public static DayFormat? Of(string code)
    {
        // A separator is often escaped, and the section for text is of no use to a number.
        var plain = (code.EndsWith(";@", StringComparison.Ordinal) ? code[..^2] : code)
            .Replace("\\-", "-", StringComparison.Ordinal)
            .Replace("\\.", ".", StringComparison.Ordinal)
            .Replace("\\/", "/", StringComparison.Ordinal)
            .ToLowerInvariant();
        return
            plain.Split('/', '-', '.') is { Length: 3 } parts
            && parts.All(part => part is "d" or "dd" or "m" or "mm" or "yy" or "yyyy")
            ? new DayFormat(plain)
            : null;
    }

    /// <summary>Declines a date with a time, which may be rounded up to the next day.</summary>
    public bool TryWrite(double number, ArrayBufferWriter<char> text)
    {
        if (number is not (>= FirstDay and <= LastDay) || number != (int)number)
        {
            return false;
        }

        var (year, month, day) = DayZero.AddDays((int)number);
        for (var at = 0; at < code.Length; at++)
        {
            var letter = code[at];
            var first = at;
            while (at + 1 < code.Length && code[at + 1] == letter)
            {
                at++;
            }

            var width = at + 1 - first;
            var dayOrMonth = letter == 'd' ? day : month;
            if (letter is '/' or '-' or '.')
            {
                text.Append([letter]);
            }
            else if (letter == 'y')
            {
                WriteLastDigits(year, width, text);
            }
            else
            {
                WriteLastDigits(dayOrMonth, dayOrMonth < 10 ? width : 2, text);
            }
        }

        return true;
    }

    private static void WriteLastDigits(int number, int count, ArrayBufferWriter<char> text)
    {
        var room = text.GetSpan(count);
        for (var at = count - 1; at >= 0; at--, number /= 10)
        {
            room[at] = (char)('0' + (number % 10));
        }

        text.Advance(count);
    }
}
