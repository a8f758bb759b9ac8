using System.Globalization;
using System.Text;

namespace IngestProxy.Extraction.Formats.Prose;

/// <summary>Spells a list's number (ECMA-376 Part 1, 17.18.59). As in Tika, other scripts come out decimal.</summary>
internal static class ListNumber
{
    private const int Alphabet = 26,
        MostLetters = 30,
        LargestRoman = 3999;

    private static readonly (int Value, string Numeral)[] Numerals =
    [
        (1000, "M"),
        (900, "CM"),
        (500, "D"),
        (400, "CD"),
        (100, "C"),
        (90, "XC"),
        (50, "L"),
        (40, "XL"),
        (10, "X"),
        (9, "IX"),
        (5, "V"),
        (4, "IV"),
        (1, "I"),
    ];

    public static string Format(int number, string format) =>
        format switch
        {
            "none" or "bullet" => "",
            "lowerLetter" or "upperLetter" when number is > 0 and <= Alphabet * MostLetters => new string(
                (char)((format == "lowerLetter" ? 'a' : 'A') + ((number - 1) % Alphabet)),
                ((number - 1) / Alphabet) + 1
            ),
            "lowerRoman" when number is > 0 and <= LargestRoman => Roman(number).ToLowerInvariant(),
            "upperRoman" when number is > 0 and <= LargestRoman => Roman(number),
            "ordinal" => number.ToString(CultureInfo.InvariantCulture) + OrdinalSuffix(number),
            "decimalZero" => number.ToString("00", CultureInfo.InvariantCulture),
            _ => number.ToString(CultureInfo.InvariantCulture),
        };

    /// <summary>The format that HTML and OpenDocument name by its first number.</summary>
    public static string FormatStartingWith(ReadOnlySpan<char> first) =>
        first switch
        {
            "a" => "lowerLetter",
            "A" => "upperLetter",
            "i" => "lowerRoman",
            "I" => "upperRoman",
            _ => "decimal",
        };

    /// <summary>A label that a file stores as it is drawn. Word draws one of its bullets with the letter o.</summary>
    /// <returns>Nothing for a bullet.</returns>
    public static string OfDrawnLabel(string label) =>
        label.Trim() is var trimmed && trimmed is [var sign] && !char.IsDigit(sign) ? "" : trimmed;

    private static string Roman(int number)
    {
        var roman = new StringBuilder();
        foreach (var (value, numeral) in Numerals)
        {
            for (; number >= value; number -= value)
            {
                roman.Append(numeral);
            }
        }

        return roman.ToString();
    }

    private static string OrdinalSuffix(int number) =>
        number % 100 is >= 11 and <= 13
            ? "th"
            : (number % 10) switch
            {
                1 => "st",
                2 => "nd",
                3 => "rd",
                _ => "th",
            };
}
