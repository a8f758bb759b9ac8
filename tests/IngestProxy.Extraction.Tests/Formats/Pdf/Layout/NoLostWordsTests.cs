using System.Text.RegularExpressions;
using IngestProxy.Extraction.Tests.Structure;

namespace IngestProxy.Extraction.Tests.Formats.Pdf.Layout;

public sealed partial class NoLostWordsTests
{
    private static readonly string[] Fonts = [Sheet.Plain, Sheet.Plain, Sheet.Bold, Sheet.Italic, Sheet.Monospace];

    // csharpier-ignore
    private static readonly string[] Labels =
    [
        "•", "-", "1.", "(a)", "2.1", "$", "*", "Table 1", "-----", "12.5", "......",
    ];

    [Theory]
    [InlineData(true, 400)]
    [InlineData(false, 40)]
    public void Random_pages_have_each_word_of_their_plain_text_once(bool fastPath, int files)
    {
        for (var seed = 0; seed < files; seed++)
        {
            var maker = new PageMaker(new Random(seed));
            var file = new Booklet([.. Enumerable.Range(0, 1 + (seed % 3)).Select(_ => maker.Next())]);

            AssertSameWords(Structured.Read(file.Build(), options: Booklet.Options(fastPath)), $"seed {seed}");
        }
    }

    [Theory]
    [InlineData(100)]
    [InlineData(130)]
    public void A_page_with_thousands_of_cells_and_lines_keeps_its_words(int side)
    {
        var sheet = new Sheet();
        for (var index = 0; index < side * side; index++)
        {
            var x = 20 + (4.0 * (index % side));
            var y = 190 + (3.0 * (index / side));
            sheet.Text(x, y, $"Q{index}q", size: 0.5).Line(x, y + 1, x + 4, y + 1).Line(x, y - 2, x, y + 1.5);
        }

        AssertSameWords(Structured.Read(new Booklet(sheet).Build(), new ExtractionRequest { MaxChars = -1 }), "");
    }

    private static void AssertSameWords(ExtractionResult result, string label)
    {
        Assert.True(result.BugStack is null, $"{label}: {result.BugStack}");
        var plain = WordsOf(result.Text);
        var markdown = WordsOf(result.Details.Markdown ?? "");
        Assert.NotEmpty(plain);
        Assert.True(plain.SequenceEqual(markdown), $"{label}: lacks {string.Join(' ', plain.Except(markdown))}");
    }

    private static List<string> WordsOf(string text) => [.. Word().Matches(text).Select(word => word.Value).Order()];

    [GeneratedRegex("[Qq][0-9]+q")]
    private static partial Regex Word();

    /// <summary>Scatters paragraphs, tables and lines over the middle of a page. No word comes twice.</summary>
    private sealed class PageMaker(Random random)
    {
        private int _count;

        public Sheet Next()
        {
            var sheet = new Sheet();
            for (var parts = random.Next(1, 8); parts > 0; parts--)
            {
                var x = random.Next(20, 400);
                var y = random.Next(200, 450);
                var isTurned = random.Next(12) == 0;
                sheet.Raw(isTurned ? "q 0 1 -1 0 750 100 cm" : "q");
                if (random.Next(2) == 0)
                {
                    AddLines(sheet, x, y);
                }
                else
                {
                    AddTable(sheet, x, y);
                }

                sheet.Raw("Q");
            }

            return sheet;
        }

        private void AddLines(Sheet sheet, int x, int y)
        {
            var font = Pick(Fonts);
            var size = Pick([7, 10, 10, 10, 16]);
            var words = random.Next(1, 9);
            for (var (line, count) = (0, random.Next(1, 7)); line < count; line++)
            {
                var label = random.Next(5) == 0 ? $"{Pick(Labels)} " : "";
                sheet.Text(x + (random.Next(4) / 3 * 15), y + (1.2 * size * line), label + Words(words), font, size);
            }
        }

        private void AddTable(Sheet sheet, int x, int y)
        {
            var xs = Borders(x, random.Next(1, 6), 40, 110);
            var ys = Borders(y, random.Next(1, 7), 11, 26);
            var ruled = Pick([0, 0.7, 1]);
            for (var row = 1; row < ys.Length; row++)
            {
                for (var column = 1; column < xs.Length; column++)
                {
                    var left = xs[column - 1];
                    var top = ys[row - 1];
                    var right = xs[column];
                    var bottom = ys[row];
                    if (IsDrawn())
                    {
                        sheet.Line(left, top, right, top).Line(left, bottom, right, bottom);
                    }

                    if (IsDrawn())
                    {
                        sheet.Line(left, top, left, bottom).Line(right, top, right, bottom);
                    }

                    if (row + column > 2 && random.Next(6) == 0)
                    {
                        continue;
                    }

                    var isLabel = row + column > 2 && random.Next(4) == 0;
                    sheet.Text(left + 2, top + 9, isLabel ? Pick(Labels) : Words(random.Next(1, 3)), Pick(Fonts), 8);
                }
            }

            bool IsDrawn() => random.NextDouble() < ruled;
        }

        private int[] Borders(int start, int count, int least, int most) =>
            [start, .. Enumerable.Range(0, count).Select(_ => start += random.Next(least, most))];

        private string Words(int count) =>
            string.Join(' ', Enumerable.Range(0, count).Select(_ => $"{Pick(['Q', 'q'])}{_count++}q"));

        private T Pick<T>(T[] choices) => choices[random.Next(choices.Length)];
    }
}
