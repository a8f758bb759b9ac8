using System.Text.RegularExpressions;
using CsCheck;
using IngestProxy.Extraction.Details;

namespace IngestProxy.Extraction.Tests.Structure;

public sealed class PassagePropertyTests
{
    // Hardly any two are equal, so each word of a passage has one place in its document.
    private static readonly Gen<string> Word = Gen.Select(
        Gen.Int[10_000_000, int.MaxValue],
        Seeded.OneOf("", "", "", "", ".", "?", ",", "。", "*"),
        (number, end) => $"W{number:x}W{end}"
    );

    private static readonly Gen<(ReportedBlock[] Blocks, int Chars)> Sample = Gen.Select(
        RandomDocument.Of(Word, mostWords: 40, mostRows: 12),
        Gen.Int[100, 700]
    );

    [Fact]
    public void Without_overlap_the_passages_hold_every_word_in_order_and_repeat_only_header_rows() =>
        Seeded.Check(Sample, 1000, sample =>
        {
            var details = Write(sample.Blocks, sample.Chars, overlap: 0);

            var inHeaders = Lines(details.Markdown!, "header").SelectMany(WordsOf).ToHashSet();
            var inPassages = details.Passages.SelectMany(passage => WordsOf(passage.Text)).ToList();
            Assert.All(details.Passages, passage => Assert.InRange(passage.Text.Length, 1, sample.Chars));
            Assert.Equal(WordsOf(details.Markdown!), inPassages.Distinct());
            Assert.Subset(
                inHeaders,
                inPassages.CountBy(word => word).Where(word => word.Value > 1).Select(word => word.Key).ToHashSet()
            );
        });

    [Fact]
    public void A_passage_has_headings_only_at_its_start_and_names_those_above_its_text() =>
        Seeded.Check(Sample, 1000, sample =>
        {
            var details = Write(sample.Blocks, sample.Chars, overlap: 0);

            List<(string Kind, string Text)> above = [];
            foreach (var passage in details.Passages)
            {
                var lines = ParsedMarkdown.Lines(passage.Text);
                foreach (var heading in lines.TakeWhile(IsHeading))
                {
                    above = [.. above.Where(outer => string.CompareOrdinal(outer.Kind, heading.Kind) < 0), heading];
                }

                Assert.DoesNotContain(lines.SkipWhile(IsHeading), IsHeading);
                Assert.Equal(above.Select(heading => heading.Text), passage.Headings);
            }
        });

    [Fact]
    public void Where_there_is_room_no_heading_ends_a_passage_and_each_piece_of_a_table_has_its_header() =>
        Seeded.Check(RandomDocument.Of(Word, mostWords: 8, mostRows: 40), 500, blocks =>
        {
            var details = Write(blocks, chars: 1000, overlap: 0);

            var headers = Lines(details.Markdown!, "header").ToHashSet();
            Assert.All(details.Passages.SkipLast(1), passage =>
                Assert.False(IsHeading(ParsedMarkdown.Lines(passage.Text)[^1]))
            );
            Assert.Subset(headers, details.Passages.SelectMany(passage => Lines(passage.Text, "header")).ToHashSet());
            Assert.Equal(
                Lines(details.Markdown!, "row"),
                details.Passages.SelectMany(passage => Lines(passage.Text, "row"))
            );
        });

    [Fact]
    public void An_overlap_is_whole_sentences_from_the_end_of_the_passage_before_within_one_section() =>
        Seeded.Check(Gen.Select(Sample, Gen.Int[20, 99]), 1000, pair =>
        {
            var ((blocks, chars), overlap) = pair;
            var details = Write(blocks, chars, overlap);

            var lines = ParsedMarkdown.Lines(details.Markdown!);
            var inHeaders = Lines(details.Markdown!, "header").SelectMany(WordsOf).ToHashSet();
            var sentenceStarts = lines
                .SelectMany(line => Regex.Split(line.Text, "(?<=[.?]) |[。\t]"))
                .SelectMany(text => WordsOf(text).Take(1));
            Assert.Equal(
                WordsOf(details.Markdown!),
                details.Passages.SelectMany(passage => WordsOf(passage.Text)).Distinct()
            );
            foreach (var (before, passage) in details.Passages.Zip(details.Passages.Skip(1)))
            {
                Assert.InRange(passage.Text.Length, 1, chars);
                var repeated = WordsOf(passage.Text).Intersect(WordsOf(before.Text)).Except(inHeaders).ToList();
                if (repeated.Count == 0)
                {
                    continue;
                }

                Assert.Equal(before.Headings, passage.Headings);
                Assert.Equal(repeated, WordsOf(before.Text).TakeLast(repeated.Count));
                Assert.Contains(repeated[0], sentenceStarts);
                Assert.InRange(
                    passage.Text.IndexOf(repeated[^1], StringComparison.Ordinal) + repeated[^1].Length,
                    1,
                    overlap
                );
            }
        });

    private static FileDetails Write(ReportedBlock[] blocks, int chars, int overlap) =>
        Structured.Of(sink => RandomDocument.Report(blocks, sink), chars, overlap).Details;

    private static bool IsHeading((string Kind, string Text) line) => line.Kind is ['h', >= '1' and <= '6'];

    private static IEnumerable<string> Lines(string markdown, string kind) =>
        ParsedMarkdown.Lines(markdown).Where(line => line.Kind == kind).Select(line => line.Text);

    private static IEnumerable<string> WordsOf(string text) =>
        Regex.Matches(text, "W[0-9a-f]+W").Select(match => match.Value);
}
