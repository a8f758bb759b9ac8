using IngestProxy.Commands.Comparison;
using IngestProxy.Commands.Comparison.Reports;
using IngestProxy.Commands.Disk;

namespace IngestProxy.Tests.Commands;

public sealed class ComparisonTests
{
    [Theory]
    [InlineData("It's 9.5_m, CAFÉ", "it s 9 5 m café")]
    [InlineData("har\u00ADbour ﬁsh ＡＢ１", "harbour fish ab1")]
    [InlineData("東京のport・한국 𠮷", "東 京 の port 한 국 𠮷")]
    [InlineData("हिन्दी cafe\u0301 \uD800x", "हिन्दी cafe\u0301 x")]
    public void Words_are_letters_and_digits_in_one_case_and_each_cjk_character_is_one(string text, string words) =>
        Assert.Equal(words, string.Join(' ', Words.Of(text)));

    [Theory]
    [InlineData(100, 95, "same")]
    [InlineData(100, 94, "weak")]
    [InlineData(90, 100, "same")]
    [InlineData(89, 100, "weak")]
    [InlineData(0, 0, "same")]
    [InlineData(0, 1, "gained")]
    [InlineData(1, 0, "weak")]
    [InlineData(null, 1, "gained")]
    [InlineData(null, 0, "weak")]
    [InlineData(0, null, "weak")]
    [InlineData(null, null, "failed")]
    public void The_verdict_follows_from_the_words_and_errors_of_both_sides(int? cluster, int? proxy, string verdict) =>
        Assert.Equal(verdict, Wording.Name(ComparedFile.Of("a", Reading(cluster), Reading(proxy)).Verdict));

    [Fact]
    public void A_file_without_words_is_weak_if_its_type_differs_but_not_if_only_its_charset_does()
    {
        Verdict With(string type) => ComparedFile.Of("a", Reading(0), Reading(0) with { ContentType = type }).Verdict;

        Assert.Equal((Verdict.Weak, Verdict.Same), (With("image/png"), With("text/plain; charset=UTF-8")));
    }

    [Theory]
    [InlineData(80, true, 0)]
    [InlineData(80, false, 20)]
    [InlineData(10, true, 40)]
    public void Texts_that_both_reach_the_limit_are_compared_as_far_as_both_go(int words, bool isCut, int lost) =>
        Assert.Equal(lost, ComparedFile.Of("a", Reading(100) with { IsCut = true }, Reading(words) with { IsCut = isCut }).Lost.Count);

    [Fact]
    public void The_report_counts_every_file_and_keeps_only_the_worst()
    {
        var findings = new Findings(new CompareJob("/", new PathFilter([], []), "http://127.0.0.1", 100, null, 1, 1));
        for (var words = 1; words <= 1500; words++)
        {
            findings.Add(ComparedFile.Of($"{words}", Reading(words) with { ContentType = $"a/{words}" }, Reading(0)));
        }

        Assert.Equal((1500, 1500, 201), (findings.Weak.Count, findings.Formats.Sum(format => format.Totals.Files), findings.Formats.Count));
        Assert.Equal(Enumerable.Range(501, 1000).Reverse(), findings.Weak.Top.Select(file => file.Lost.Count));
        Assert.Contains("500 further files are not listed", HtmlReport.Of(findings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_sample_is_spread_evenly_and_a_larger_one_starts_with_it()
    {
        var files = Enumerable.Range(0, 10_000).Select(number => new FolderEntry($"{number / 1000}/{number}.txt", default, null)).ToList();

        var sample = Sample.Of(files, 1000).Top;

        Assert.All(Enumerable.Range(0, 10), folder => Assert.InRange(sample.Count(file => file.Path[0] == '0' + folder), 70, 130));
        Assert.Equal(sample[..50], Sample.Of(Enumerable.Reverse(files), 50).Top);
        var (low, high) = Sample.Interval(10, 100);
        Assert.Equal((0.055, 0.174), (Math.Round(low, 3), Math.Round(high, 3)));
    }

    private static FileReading Reading(int? words) => words is { } count
        ? new FileReading("text/plain", string.Join(' ', Enumerable.Range(0, count)), false, null, TimeSpan.FromSeconds(1))
        : FileReading.Failed("It is locked.", TimeSpan.FromSeconds(1));
}
