using System.Buffers;
using System.Globalization;
using IngestProxy.Extraction.Formats.Office.Cells;
using IngestProxy.Extraction.Formats.Ooxml.Excel;

namespace IngestProxy.Extraction.Tests.Formats.Ooxml;

public sealed class CellFormatTests
{
    [Fact]
    // csharpier-ignore
    public void The_short_cut_for_numbers_spells_them_as_the_library_does()
    {
        string[] digits =
        [
            "0", "0.0", "0.00", "#,##0", "#,##0.00", "0%", "0.00%", "0.000000", "0.0000000", "00", "0.0#", "#,##0.0,",
        ];
        string[] before =
        [
            "",
            "\"$\"",
            "£",
            "[$€-407] ",
            "[$-409]",
            "_(* ",
            "\" 987 \"",
            "\\-",
            "[Red]",
            "[>100]",
            "\"a;b\" ",
            "\"%\"",
        ];
        string[] after =
        [
            "",
            "_);(0.0)",
            "\\ \"kg\" ",
            " [$€-1]",
            ";[Red]-0;\"-\"",
            ";[<5]0.0",
            "E+00",
            "\\%",
            " %",
            "\".5\"",
            " ?/?",
        ];
        var random = new Random(1);
        foreach (var code in from start in before from middle in digits from end in after select start + middle + end)
        {
            var numbers = Enumerable
                .Range(0, 40)
                .Select(_ => random.Next(-100, 3000) * Math.Pow(10, random.Next(-7, 12)));
            AssertSame(
                code,
                [
                    0,
                    0.004,
                    0.5,
                    1.005,
                    2.675,
                    999.995,
                    999.9999,
                    1e11,
                    .. numbers,
                    .. numbers.Select(number => number / 7),
                ]
            );
        }
    }

    [Fact]
    public void The_short_cut_for_dates_spells_them_as_the_library_does()
    {
        string[] parts = ["d", "dd", "m", "MM", "mmm", "yy", "yyyy"],
            separators = ["/", "\\-", ".", "\\."],
            endings = ["", ";@"];
        foreach (
            var code in from first in parts
            from second in parts
            from third in parts
            from separator in separators
            from ending in endings
            select string.Join(separator, first, second, third) + ending
        )
        {
            AssertSame(code, [1, 59, 60, 61, 62, 36_526, 39_725, 45_351, 45_657, 45_657.999_999_999, 2_958_465]);
        }
    }

    [Theory]
    [InlineData("\"$\"#,##0.00_);(\"$\"#,##0.00)", 1234567.891, "$1,234,567.89")]
    [InlineData("0.0%", 0.0712, "7.1%")]
    [InlineData("0.00", 0.05, "0.05")]
    public void Everyday_numbers_take_the_short_cut(string code, double number, string expected)
    {
        var text = new ArrayBufferWriter<char>();

        Assert.True(
            FixedPointFormat
                .Of(code, value => new CellFormat(code).Format(value, is1904: false))
                ?.TryWrite(number, text)
        );
        Assert.Equal(expected, text.WrittenSpan);
    }

    [Fact]
    public void A_stored_number_is_parsed_to_the_same_double_as_by_the_framework()
    {
        var random = new Random(1);
        for (var round = 0; round < 50_000; round++)
        {
            var text = new string(random.GetItems<char>("01234567890123456789..-E ", random.Next(19)));
            var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var expected);

            Assert.Equal((isNumber, expected), (StoredNumber.TryParse(text, out var number), number));
        }
    }

    private static void AssertSame(string code, double[] numbers)
    {
        var format = new CellFormat(code);
        var text = new ArrayBufferWriter<char>();
        foreach (var number in numbers)
        {
            if (format.Format(number, is1904: false) is not { } expected)
            {
                continue;
            }

            text.ResetWrittenCount();
            format.Write(number, is1904: false, text);
            Assert.Equal((code, number, expected.Trim()), (code, number, text.WrittenSpan.ToString()));
        }
    }
}
