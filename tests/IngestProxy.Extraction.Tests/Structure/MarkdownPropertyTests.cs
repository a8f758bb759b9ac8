using CsCheck;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Tests.Structure;

public sealed class MarkdownPropertyTests
{
    // csharpier-ignore
    private static readonly Gen<string> Markup = Seeded.OneOf(
        "a", "Ebb", "é", "潮", "1", "1.", "2)", "#", "##", ">", "-", "--", "---", "+", "*", "**", "_", "__", "=", "===",
        "`", "```", "~", "~~~", "|", "\\", "[", "]", "(", ")", "](", "]:", "[x]", "!", "<", "<script>", "</p>", "<!--",
        "<a@b.c>", "<1@b.c>", "<http://a.b>", "&", "&amp;", "&#35;", ";", ":", ":-:",
        "\"",
        "."
    );

    private static readonly Gen<string> Word = Markup.Array[1, 3].Select(string.Concat);

    [Fact]
    public void A_parser_reads_back_exactly_the_blocks_that_were_reported() =>
        Seeded.Check(RandomDocument.Of(Word, mostWords: 4, mostRows: 4), cases: 4000, blocks =>
        {
            var markdown = Structured.Of(sink => RandomDocument.Report(blocks, sink)).Details.Markdown!;

            Assert.Equal(blocks.SelectMany(block => block.Lines), ParsedMarkdown.Lines(markdown));
        });

    [Fact]
    public void What_a_limit_leaves_is_within_it_and_still_holds_no_markup_of_the_file() =>
        Seeded.Check(
            Gen.Select(RandomDocument.Of(Word, mostWords: 30, mostRows: 6), Gen.Int[0, 600]),
            cases: 1500,
            sample =>
            {
                var (blocks, limit) = sample;
                var whole = Structured.Of(sink => RandomDocument.Report(blocks, sink), passageChars: 100).Details;

                var result = Structured.Of(
                    sink => RandomDocument.Report(blocks, sink),
                    passageChars: 100,
                    maxChars: limit
                );

                var markdown = result.Details.Markdown ?? "";
                var passages = result.Details.Passages;
                Assert.InRange(markdown.Length, 0, limit);
                Assert.InRange(passages.Sum(passage => passage.Length()), 0, limit);
                Assert.True(result.Truncated || (markdown == whole.Markdown && passages.Count == whole.Passages.Count));
                ParsedMarkdown.Lines(markdown);
                Assert.All(passages.Concat(whole.Passages), passage =>
                    Assert.NotEmpty(ParsedMarkdown.Lines(passage.Text))
                );
            }
        );

    [Fact]
    public void Events_in_any_order_lose_no_word()
    {
        Action<TextSink>[] events =
        [
            sink => sink.EndBlock(),
            sink => sink.MarkBlockBoundary(),
            sink => sink.MarkSectionStart(),
            sink => sink.MarkHeading(2),
            sink => sink.MarkListItem(1, "3."),
            sink => sink.MarkPreformatted(continuesLast: true),
            sink => sink.MarkTableStart(),
            sink => sink.MarkTableStart(TableKind.Layout),
            sink => sink.MarkTableStart(TableKind.Data),
            sink => sink.StartCell(),
            sink => sink.StartCellAt(70),
            sink => sink.MarkSpan(2, 3),
            sink => sink.EndRow(),
            sink => sink.EndTable(),
            sink => sink.MarkLinkStart("http://1.2"),
            sink => sink.MarkLinkEnd(),
            sink => sink.MarkNoteStart(),
            sink => sink.MarkNoteEnd(),
            sink => sink.MarkInsetStart(),
            sink => sink.MarkInsetEnd(),
            sink => sink.MarkPlainOnlyEnd(),
            sink => sink.MarkPage(sink.Length % 3),
            sink => sink.MarkFileStart(TextSink.NoFile),
            sink => sink.MarkFileEnd(),
        ];

        Seeded.Check(Gen.Int[0, events.Length * 3 / 2].Array[1, 60], cases: 4000, choices =>
        {
            var details = Structured
                .Of(
                    sink =>
                    {
                        foreach (var (index, choice) in choices.Index())
                        {
                            if (choice < events.Length)
                            {
                                events[choice](sink);
                            }
                            else
                            {
                                sink.Append($" w{index}w ");
                            }
                        }
                    },
                    passageChars: 100
                )
                .Details;

            var words = choices
                .Index()
                .Where(choice => choice.Item >= events.Length)
                .Select(choice => $"w{choice.Index}w");
            var inPassages = string.Concat(details.Passages.Select(passage => passage.Text));
            Assert.All(words, word => Assert.Equal(2, details.Markdown!.Split(word).Length));
            Assert.All(words, word => Assert.Contains(word, inPassages, StringComparison.Ordinal));
        });
    }
}
