using System.Xml.Linq;
using IngestProxy.Benchmarks.Documents;
using IngestProxy.Benchmarks.Load;
using IngestProxy.Benchmarks.Report;
using IngestProxy.Commands;
using IngestProxy.Extraction;
using Microsoft.Extensions.Logging.Abstractions;

namespace IngestProxy.Tests.Benchmarks;

public sealed class BenchmarkTests
{
    [Fact]
    public void A_ratio_is_taken_within_each_round_and_judged_by_its_median()
    {
        var result = new Result(
            "CPU",
            Target.AtLeast(5),
            "ms",
            new Side("ours", [1, 2, 10, 4]),
            new Side("theirs", [3, 18, 40, 20])
        );

        Assert.Equal(new Spread(4.5, 3, 9), (result with { IsSaving = true }).Score);
        Assert.False((result with { IsSaving = true }).IsMet);
        Assert.True((result with { Target = Target.AtMost(0.25) }).IsMet);
        Assert.False((result with { Target = Target.AtMost(0.2) }).IsMet);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(100, 99)]
    [InlineData(150, 149)]
    public void The_99th_percentile_is_a_value_that_was_seen(int count, double expected) =>
        Assert.Equal(
            expected,
            Spread.Percentile([.. Enumerable.Range(1, count).Reverse().Select(value => (double)value)], 99)
        );

    [Theory]
    [InlineData(3, 1000, 6)]
    [InlineData(45, 1000, 1)]
    [InlineData(3, 4_000_000, 1)]
    public void Bulks_hold_every_file_equally_often(int files, int size, int copies)
    {
        Document[] documents =
        [
            .. Enumerable.Range(0, files).Select(number => new Document($"{number}", new byte[size])),
        ];

        var counts = Bulks.Cut(documents, file => file).SelectMany(bulk => bulk).CountBy(file => file.Name);

        Assert.Equal(Enumerable.Repeat(copies, files), counts.Select(count => count.Value));
    }

    [Fact]
    public void The_chart_keeps_a_title_as_text_and_marks_a_missed_target()
    {
        var chart = XDocument.Parse(
            Chart.Write([new Result("<idle> & warm", Target.AtMost(150), "MB", new Side("proxy", [151]))])
        );

        Assert.Contains(chart.Descendants(), element => element.Value == "<idle> & warm");
        Assert.Contains(chart.Descendants(), element => (string?)element.Attribute("class") == "missed");
    }

    [Fact]
    public async Task Generated_documents_are_the_same_each_time_and_are_read_with_their_text()
    {
        (Func<Prose, byte[]> Write, string Type)[] kinds =
        [
            (prose => PdfManual.Write(prose, 3, composite: false), "pdf"),
            (prose => PdfManual.Write(prose, 3, composite: true), "pdf"),
            (prose => WordReport.Write(prose, 3), "wordprocessingml"),
            (prose => Deck.Write(prose, 10), "presentationml"),
            (prose => Workbook.Write(prose, 100), "spreadsheetml"),
            (prose => WebPage.Write(prose, 3), "html"),
        ];
        await using var pool = WorkerCommand.CreateRunner(new ExtractionOptions { Workers = 1 }, NullLogger.Instance);

        foreach (var (write, type) in kinds)
        {
            var file = write(new Prose(1));
            var result = await pool.ExtractAsync(
                new MemoryStream(file),
                new ExtractionRequest(),
                CancellationToken.None
            );

            Assert.Equal(file, write(new Prose(1)));
            Assert.Contains(type, result.ContentType);
            Assert.Contains(" the system", result.Text);
            Assert.InRange(result.Text.Length, 4000, 15_000);
        }
    }
}
