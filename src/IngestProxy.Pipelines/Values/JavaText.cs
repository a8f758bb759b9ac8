using System.Buffers;
using System.Globalization;

namespace IngestProxy.Pipelines.Values;

/// <summary>Java's rules for text, where the cluster's answers depend on them.</summary>
internal static class JavaText
{
    // Character.isWhitespace: Unicode's white space less the no-break spaces and U+0085, plus four separators.
    private static readonly SearchValues<char> WhiteSpace = SearchValues.Create(
        "\t\n\v\f\r\u001C\u001D\u001E\u001F "
            + "\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2008\u2009\u200A\u2028\u2029\u205F\u3000"
    );

    /// <summary>Does what Java's <c>String.isBlank</c> does.</summary>
    public static bool IsBlank(ReadOnlySpan<char> text) => !text.ContainsAnyExcept(WhiteSpace);

    /// <summary>Removes the characters up to U+0020 from both ends, as Java's <c>String.trim</c> does.</summary>
    public static string Trim(string text)
    {
        var start = text.AsSpan().IndexOfAnyExceptInRange('\0', ' ');
        return start < 0 ? "" : text[start..(text.AsSpan().LastIndexOfAnyExceptInRange('\0', ' ') + 1)];
    }

    /// <summary>
    /// Prints a value as Java's <c>String.valueOf</c> does. Null for a map, a list or bytes, whose text depends on the
    /// engine.
    /// </summary>
    public static string? Of(Value value) =>
        value switch
        {
            TextValue text => text.Text,
            NumberValue { IsFloat: true } => value.ToString(),
            NumberValue { IsInteger: false } number => Of(number.Double),
            NumberValue { Int64: { } number } => number.ToString(CultureInfo.InvariantCulture),
            MapValue or ListValue or BytesValue => null,
            _ => value.ToString(),
        };

    /// <summary>
    /// Prints a number as Java's <c>Double.toString</c> does: plain from 0.001 up to ten million, else as in 1.0E7;
    /// always with a fraction.
    /// </summary>
    public static string Of(double number) =>
        Format(number, Math.Abs(number).ToString("R", CultureInfo.InvariantCulture));

    /// <summary>Prints a number as Java's <c>Float.toString</c> does, in the same two notations.</summary>
    public static string Of(float number) =>
        Format(number, Math.Abs(number).ToString("R", CultureInfo.InvariantCulture));

    private static string Format(double number, string shortest)
    {
        if (!double.IsFinite(number))
        {
            return number.ToString(CultureInfo.InvariantCulture);
        }

        var sign = double.IsNegative(number) ? "-" : "";
        if (number == 0 || Math.Abs(number) is >= 1e-3 and < 1e7)
        {
            return sign + (shortest.Contains('.') ? shortest : shortest + ".0");
        }

        return sign + ToScientific(shortest);
    }

    // Rewrites .NET's "12300000" or "1.23E+25" with one digit before the point, as in "1.23E7".
    private static string ToScientific(string shortest)
    {
        var parts = shortest.Split('E');
        var mantissa = parts[0];
        var givenExponent = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        var digitsBeforePoint = mantissa.Contains('.') ? mantissa.IndexOf('.') : mantissa.Length;
        var allDigits = mantissa.Replace(".", "", StringComparison.Ordinal);
        var leadingZeros = allDigits.Length - allDigits.TrimStart('0').Length;
        var exponent = givenExponent + digitsBeforePoint - 1 - leadingZeros;

        var digits = allDigits.Trim('0');
        var fraction = digits.Length > 1 ? digits[1..] : "0";
        return string.Create(CultureInfo.InvariantCulture, $"{digits[0]}.{fraction}E{exponent}");
    }
}
