using System.Globalization;

namespace IngestProxy.Extraction.Formats.Ooxml.Excel;

/// <summary>Parses a cell's value, quickly where it is a few digits with or without a point.</summary>
internal static class StoredNumber
{
    // A double holds this many digits exactly, and their power of ten too. One division then rounds as the framework
    // does.
    private const int MostExactDigits = 15;

    public static bool TryParse(ReadOnlySpan<char> text, out double number)
    {
        if (text is [>= '0' and <= '9', ..] && text.Length <= MostExactDigits)
        {
            long digits = 0,
                divisor = 0;
            var at = 0;
            for (; at < text.Length; at++)
            {
                if (char.IsAsciiDigit(text[at]))
                {
                    digits = (digits * 10) + text[at] - '0';
                    divisor = divisor * 10;
                }
                else if (text[at] == '.' && divisor == 0)
                {
                    divisor = 1;
                }
                else
                {
                    break;
                }
            }

            number = (double)digits / Math.Max(1, divisor);
            if (at == text.Length)
            {
                return true;
            }
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number);
    }
}
