using System.Runtime.CompilerServices;

namespace IngestProxy.Extraction.Formats.Ooxml.Excel;

/// <summary>
/// A number or a shared string, spelled as the office suites spell it: <c>&lt;c r="B2" s="3"
/// t="s"&gt;&lt;v&gt;7&lt;/v&gt;&lt;/c&gt;</c>. Nearly all of a workbook is such cells, and matching one whole is far
/// quicker than walking its tags.
/// </summary>
/// <param name="Length">Of all its markup, in bytes.</param>
/// <param name="Column">From 1.</param>
/// <param name="Style">0 if it names none.</param>
/// <param name="Type">One of the two.</param>
/// <param name="Value">Where in the markup its value is. Null for a cell that has only a style.</param>
internal readonly record struct PlainCell(int Length, int Column, int Style, CellType Type, Range? Value)
{
    public const int LongestValue = 32;

    private const int MostDigits = 9;

    /// <returns>False unless <paramref name="markup"/> begins with such a cell, whole.</returns>
    public static bool TryMatch(ReadOnlySpan<byte> markup, out PlainCell cell)
    {
        cell = default;
        var at = 0;
        var column = 0;
        var style = 0;
        var type = CellType.Number;
        if (!Take(markup, ref at, "<c r=\""u8))
        {
            return false;
        }

        var lettersEnd = Math.Min(at + CellAddress.MostLetters, markup.Length);
        for (; at < lettersEnd && char.IsAsciiLetterUpper((char)markup[at]); at++)
        {
            column = (column * 26) + markup[at] - 'A' + 1;
        }

        if (column == 0 || !TakeNumberAndQuote(markup, ref at, out _))
        {
            return false;
        }

        if (Take(markup, ref at, " s=\""u8) && !TakeNumberAndQuote(markup, ref at, out style))
        {
            return false;
        }

        if (Take(markup, ref at, " t=\"s\""u8))
        {
            type = CellType.SharedString;
        }
        else
        {
            _ = Take(markup, ref at, " t=\"n\""u8);
        }

        Range? value = null;
        if (!Take(markup, ref at, "/>"u8))
        {
            if (!Take(markup, ref at, "><v>"u8) && !TakeFormula(markup, ref at))
            {
                return false;
            }

            var start = at;
            var end = Math.Min(at + LongestValue, markup.Length);
            while (at < end && markup[at] is (>= (byte)'+' and <= (byte)'9') or (byte)'E')
            {
                at++;
            }

            value = start..at;
            if (!Take(markup, ref at, "</v></c>"u8))
            {
                return false;
            }
        }

        cell = new PlainCell(at, column, style, type, value);
        return true;
    }

    private static bool TakeFormula(ReadOnlySpan<byte> markup, ref int at)
    {
        if (!Take(markup, ref at, "><f>"u8))
        {
            return false;
        }

        at += Math.Max(0, markup[at..].IndexOf((byte)'<'));
        return Take(markup, ref at, "</f><v>"u8);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Take(ReadOnlySpan<byte> markup, ref int at, ReadOnlySpan<byte> expected)
    {
        if (!markup[at..].StartsWith(expected))
        {
            return false;
        }

        at += expected.Length;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TakeNumberAndQuote(ReadOnlySpan<byte> markup, ref int at, out int number)
    {
        number = 0;
        for (var end = Math.Min(at + MostDigits, markup.Length); at < end && char.IsAsciiDigit((char)markup[at]); at++)
        {
            number = (number * 10) + markup[at] - '0';
        }

        return Take(markup, ref at, "\""u8);
    }
}
