using System.Buffers;

namespace IngestProxy.Extraction.Formats.Office.Cells;

/// <summary>
/// A short cut for the formats of most numbers, such as <c>"$"#,##0.00</c> and <c>0.0%</c>, at a tenth of the library's
/// cost. It declines any number that it could spell otherwise than the library does.
/// </summary>
internal sealed class FixedPointFormat
{
    private const int MostDecimals = 6,
        LongestNumber = 24;

    // Below this a double's error is far less than the margin, within which a number is too near to a half to round it
    // here.
    private const double Largest = 1e11,
        Margin = 0.001;

    private readonly string _before,
        _after;
    private readonly bool _groups;
    private readonly int _decimals;
    private readonly double _scale;

    private FixedPointFormat(string before, string after, bool groups, int decimals, bool isPercent)
    {
        _before = before;
        _after = after;
        _groups = groups;
        _decimals = decimals;
        _scale = Math.Pow(10, decimals + (isPercent ? 2 : 0));
    }

    /// <param name="code">Only its first section counts, which is for positive numbers.</param>
    /// <param name="spell">How the library spells a number, from which the text around the digits is taken.</param>
    /// <returns>Null for any other kind of format.</returns>
    public static FixedPointFormat? Of(ReadOnlySpan<char> code, Func<double, string?> spell)
    {
        if (code.ContainsAny("<>="))
        {
            return null; // A condition may choose the section.
        }

        code = SkipLiterals(code);
        var groups = Take(ref code, "#,##");
        if (!Take(ref code, "0"))
        {
            return null;
        }

        var decimals = Take(ref code, ".0") ? 1 : 0;
        while (decimals is > 0 and < MostDecimals && Take(ref code, "0"))
        {
            decimals++;
        }

        var isPercent = Take(ref code, "%");
        if (SkipLiterals(code) is not ([] or [';', ..]))
        {
            return null;
        }

        var digits = decimals == 0 ? "987" : "987." + new string('0', decimals);
        return spell(isPercent ? 9.87 : 987)?.Trim().Split(digits) is [var before, var after]
            ? new FixedPointFormat(before, after, groups, decimals, isPercent)
            : null;
    }

    public bool TryWrite(double number, ArrayBufferWriter<char> text)
    {
        var scaled = number * _scale;
        if (scaled is not (>= 1 and < Largest) || Math.Abs(scaled - (long)scaled - 0.5) < Margin)
        {
            return false;
        }

        Span<char> digits = stackalloc char[LongestNumber];
        var start = digits.Length;
        for (var (rest, place) = ((ulong)(long)(scaled + 0.5), -_decimals); rest > 0 || place <= 0; rest /= 10, place++)
        {
            if (place == 0 && _decimals > 0)
            {
                digits[--start] = '.';
            }
            else if (_groups && place > 0 && place % 3 == 0)
            {
                digits[--start] = ',';
            }

            digits[--start] = (char)('0' + (rest % 10));
        }

        text.Append(_before);
        text.Append(digits[start..]);
        text.Append(_after);
        return true;
    }

    private static bool Take(ref ReadOnlySpan<char> code, string start)
    {
        if (!code.StartsWith(start, StringComparison.Ordinal))
        {
            return false;
        }

        code = code[start.Length..];
        return true;
    }

    // Quoted and escaped text, padding, and currencies.
    private static ReadOnlySpan<char> SkipLiterals(ReadOnlySpan<char> code)
    {
        while (true)
        {
            var length = code switch
            {
                ['"', .. var rest] when rest.IndexOf('"') is >= 0 and var end => end + 2,
                ['[', '$', ..] => code.IndexOf(']') + 1,
                ['\\' or '_' or '*', _, ..] => 2,
                [' ' or '$' or '£' or '€' or '¥', ..] => 1,
                _ => 0,
            };
            if (length == 0)
            {
                return code;
            }

            code = code[length..];
        }
    }
}
