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
    [InlineData("हिन्दी cafe\u0301 \uD800x", "हिन्दी caf\u00E9 x")]
    public void Words_are_letters_and_digits_in_one_case_and_each_cjk_character_is_one(string text, string words) =>
        Assert.Equal(words, string.Join(' ', Words.PlacedIn(text).Words));

    [Theory]
    [InlineData(100, 95, "same")]
    [InlineData(100, 94, "weak")]
    [InlineData(90, 100, "same")]
    [InlineData(89, 100, "gained")]
    [InlineData(0, 0, "same")]
    [InlineData(0, 1, "gained")]
    [InlineData(1, 0, "weak")]
    [InlineData(null, 1, "gained")]
    [InlineData(null, 0, "same")]
    [InlineData(5000, 4900, "weak")]
    [InlineData(0, null, "weak")]
    [InlineData(null, null, "failed")]
    public void The_verdict_follows_from_the_words_and_errors_of_both_sides(int? cluster, int? proxy, string verdict) =>
        Assert.Equal(verdict, Wording.Name(ComparedFile.Of("a", Reading(cluster), Reading(proxy)).Verdict));

    [Theory]
    [InlineData("message/rfc822", 100, 20, "Mail")]
    [InlineData("application/zip", 0, 20, "Archive")]
    [InlineData("image/png", 0, 0, "NoWords")]
    [InlineData("text/plain; charset=UTF-8", 0, 0, "")]
    [InlineData("message/rfc822", 100, 0, "")]
    [InlineData("application/zip", 100, 20, "")]
    public void A_known_difference_is_set_apart_and_hides_no_real_loss(
        string type,
        int cluster,
        int proxy,
        string known
    )
    {
        var file = ComparedFile.Of("a", Reading(cluster), Reading(proxy) with { ContentType = type });

        Assert.Equal((known, known == "" && cluster > 0), ($"{file.Known}", file.Verdict == Verdict.Weak));
    }

    [Theory]
    [InlineData("first timetext second", "first time text second", "")]
    [InlineData("an exam ple of H e l l o", "an example of Hello", "")]
    [InlineData("Page head one Page head two", "Page head one two", "")]
    [InlineData("logo QUJDREVGR0hJSktMTU5PUFFSU1RVVldYWVowMTIzNDU2Nzg5", "logo", "")]
    [InlineData("96staff bboolldd Â", "staff bold 96", "")]
    [InlineData("&C&\"Times New Roman,Regular\"&12Page &P", "Page", "")]
    [InlineData("the tide turns at noon", "the tide at", "turns noon")]
    public void Only_words_that_no_search_would_find_any_more_are_missing(string cluster, string proxy, string missing)
    {
        var file = ComparedFile.Of(
            "a",
            Reading(0) with
            {
                Text = cluster,
                ContentType = "application/vnd.ms-excel",
            },
            Reading(0) with
            {
                Text = proxy,
            }
        );

        Assert.Equal(missing, string.Join(' ', file.Missing.Commonest.Select(word => word.Word)));
    }

    [Fact]
    public void Both_texts_are_quoted_where_they_differ()
    {
        var before = string.Join(' ', Enumerable.Range(100, 50));
        var after = string.Join(' ', Enumerable.Range(200, 50));

        var file = ComparedFile.Of(
            "a",
            Reading(0) with
            {
                Text = $"{before} High\n water! {after}",
            },
            Reading(0) with
            {
                Text = $"Title {before} Low {after}",
            }
        );

        var place = Assert.Single(file.Excerpts);
        Assert.Equal(
            ["… 142 143 144 145 146 147 148 149 ", "High water", "! 200 201 202 203 204 205 206 207 …"],
            place.Cluster
        );
        Assert.Equal((place.Cluster[0], "Low"), (place.Proxy[0], place.Proxy[1]));
    }

    [Theory]
    [InlineData(80, true, 0)]
    [InlineData(80, false, 20)]
    [InlineData(10, true, 40)]
    public void Texts_that_both_reach_the_limit_are_compared_as_far_as_both_go(int words, bool isCut, int lost) =>
        Assert.Equal(
            lost,
            ComparedFile.Of("a", Reading(100) with { IsCut = true }, Reading(words) with { IsCut = isCut }).Lost.Count
        );

    [Fact]
    public void The_report_counts_every_file_and_keeps_only_the_worst()
    {
        var findings = new Findings(new CompareJob("/", new PathFilter([], []), "http://127.0.0.1", 100, null, 1, 1));
        for (var words = 1; words <= 1500; words++)
        {
            findings.Add(ComparedFile.Of($"{words}", Reading(words) with { ContentType = $"a/{words}" }, Reading(0)));
        }

        Assert.Equal(
            (1500, 1500, 201),
            (findings.Weak.Count, findings.Formats.Sum(format => format.Totals.Files), findings.Formats.Count)
        );
        Assert.Equal(Enumerable.Range(501, 1000).Reverse(), findings.Weak.Top.Select(file => file.Lost.Count));
        Assert.Contains("500 further files are not listed", HtmlReport.Of(findings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_sample_is_spread_evenly_and_a_larger_one_starts_with_it()
    {
        var files = Enumerable
            .Range(0, 10_000)
            .Select(number => new FolderEntry($"{number / 1000}/{number}.txt", default, null))
            .ToList();

        var sample = Sample.Of(files, 1000).Top;

        Assert.All(Enumerable.Range(0, 10), folder =>
            Assert.InRange(sample.Count(file => file.Path[0] == '0' + folder), 70, 130)
        );
        Assert.Equal(sample[..50], Sample.Of(Enumerable.Reverse(files), 50).Top);
        var (low, high) = Sample.Interval(10, 100);
        Assert.Equal((0.055, 0.174), (Math.Round(low, 3), Math.Round(high, 3)));
    }

    private static FileReading Reading(int? words) =>
        words is { } count
            ? new FileReading(
                "text/plain",
                string.Join(' ', Enumerable.Range(0, count)),
                false,
                null,
                TimeSpan.FromSeconds(1)
            )
            : FileReading.Failed("It is locked.", TimeSpan.FromSeconds(1));
}
