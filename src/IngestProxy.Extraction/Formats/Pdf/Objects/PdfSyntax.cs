using System.Runtime.CompilerServices;

namespace IngestProxy.Extraction.Formats.Pdf.Objects;

/// <summary>The tokens that objects, content streams and CMaps share (ISO 32000-1, 7.2 and 7.3.3).</summary>
internal static class PdfSyntax
{
    // Bit n stands for the byte n. Tokens are too short for a vectorised search to pay.
    private const ulong WhiteSpace = 1 | (1 << '\t') | (1 << '\n') | (1 << '\f') | (1 << '\r') | (1UL << ' ');
    private const ulong LowTokenEnds =
        WhiteSpace | (1UL << '%') | (1UL << '(') | (1UL << ')') | (1UL << '/') | (1UL << '<') | (1UL << '>');

    private static ReadOnlySpan<double> Fractions => [1, 1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsWhiteSpace(byte next) => next <= ' ' && ((WhiteSpace >> next) & 1) != 0;

    // The braces are the square brackets with one more bit.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool EndsToken(byte next) =>
        next < 64 ? ((LowTokenEnds >> next) & 1) != 0 : (next | 0x20) is '{' or '}';

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool StartsNumber(byte next) =>
        next is (>= (byte)'0' and <= (byte)'9') or (byte)'-' or (byte)'.' or (byte)'+';

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int TokenEnd(ReadOnlySpan<byte> bytes, int at)
    {
        while ((uint)at < (uint)bytes.Length && !EndsToken(bytes[at]))
        {
            at++;
        }

        return at;
    }

    /// <summary>Where the next token starts, after white space and comments.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int TokenStart(ReadOnlySpan<byte> bytes, int at)
    {
        while ((uint)at < (uint)bytes.Length)
        {
            if (IsWhiteSpace(bytes[at]))
            {
                at++;
            }
            else if (bytes[at] == '%')
            {
                at = LineEnd(bytes, at);
            }
            else
            {
                break;
            }
        }

        return at;
    }

    /// <summary>
    /// Reads the token at <paramref name="start"/>, which <see cref="StartsNumber"/>. One that is no number gives NaN.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double Value, int End) ReadNumber(ReadOnlySpan<byte> bytes, int start)
    {
        const int MostWholeDigits = 9;
        var first = bytes[start] is (byte)'-' or (byte)'+' ? start + 1 : start;
        var at = first;
        var digits = 0L;
        var decimals = 0;
        for (; (uint)at < (uint)bytes.Length && (uint)(bytes[at] - '0') <= 9; at++)
        {
            digits = (digits * 10) + bytes[at] - '0';
        }

        var isTooLong = at - first > MostWholeDigits;
        if ((uint)at < (uint)bytes.Length && bytes[at] == '.')
        {
            for (at++; (uint)at < (uint)bytes.Length && (uint)(bytes[at] - '0') <= 9; at++)
            {
                if (decimals < Fractions.Length - 1)
                {
                    digits = (digits * 10) + bytes[at] - '0';
                    decimals = decimals + 1;
                }
            }
        }

        if (isTooLong || ((uint)at < (uint)bytes.Length && !EndsToken(bytes[at])))
        {
            return (double.NaN, TokenEnd(bytes, at));
        }

        return ((bytes[start] == '-' ? -digits : digits) * Fractions[decimals], at);
    }

    /// <returns>-1 for a byte that is no hexadecimal digit.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int HexDigit(byte next) => char.IsAsciiHexDigit((char)next) ? (next & 0xF) + (9 * (next >> 6)) : -1;

    private static int LineEnd(ReadOnlySpan<byte> bytes, int at) =>
        bytes[at..].IndexOfAny((byte)'\r', (byte)'\n') is >= 0 and var length ? at + length : bytes.Length;
}
