using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Tests.Structure;

public sealed class PassageTests
{
    private const string First = "High water reaches the steps of the old lighthouse at noon.";
    private const string Second = "Dr. Lee says that boats should wait.";
    private const string Third = "The ferry leaves at nine from the north quay.";

    [Fact]
    public void A_passage_names_its_headings_and_its_pages() =>
        Assert.Equal(
            [
                "|1|Harbour > Tides|# Harbour\n\n## Tides\n\nThey turn.",
                "|1-2|Harbour > Fees|## Fees\n\nFree in May.",
                "|3||No title",
            ],
            PassagesOf(sink =>
            {
                sink.MarkPage(1);
                sink.Heading(1, "Harbour");
                sink.Heading(2, "Tides");
                sink.AppendBlock("They turn.");
                sink.Heading(2, "Fees");
                sink.Append("Free in ");
                sink.MarkPage(2);
                sink.AppendBlock("May.");
                sink.MarkPage(3);
                sink.MarkSectionStart();
                sink.AppendBlock("No title");
            })
        );

    [Fact]
    public void Each_piece_of_a_paragraph_over_two_pages_has_its_own_page() =>
        Assert.Equal(
            [$"|1||{First} {Second}", $"|2||{Third}"],
            PassagesOf(sink =>
            {
                sink.MarkPage(1);
                sink.Append($"{First} {Second} ");
                sink.MarkPage(2);
                sink.Append(Third);
            })
        );

    [Fact]
    public void An_overlap_repeats_whole_sentences() =>
        Assert.Equal(
            [$"|||{First} {Second}", $"|||{Second}\n\n{Third}"],
            PassagesOf(sink => sink.AppendBlock($"{First} {Second} {Third}"), overlap: 50)
        );

    [Theory]
    [InlineData("満潮は正午に灯台の階段まで届きます。")]
    [InlineData("ज्वार दोपहर में सीढ़ियों तक पहुँचता है। ")]
    [InlineData("هل يصل المد إلى المنارة ظهرا؟ ")]
    [InlineData("«Прилив достигает маяка в полдень.» ")]
    public void A_long_paragraph_is_cut_after_a_sentence_in_any_script(string sentence)
    {
        var passages = Structured
            .Of(sink => sink.Append(string.Concat(Enumerable.Repeat(sentence, 20))), passageChars: 100)
            .Details.Passages;

        Assert.True(passages.Count > 3);
        Assert.All(passages, passage =>
            Assert.Equal("", passage.Text.Replace(sentence.Trim(), "", StringComparison.Ordinal).Trim())
        );
    }

    [Theory]
    [InlineData("👩‍👩‍👧")]
    [InlineData("น้ำ")]
    [InlineData("e\u0301\u0323")]
    public void A_word_longer_than_a_passage_is_cut_between_whole_characters(string character)
    {
        var word = string.Concat(Enumerable.Repeat(character, 90));

        var texts = Structured
            .Of(sink => sink.Append(word), passageChars: 100)
            .Details.Passages.Select(passage => passage.Text)
            .ToList();

        Assert.Equal(word, string.Concat(texts));
        Assert.All(texts, text => Assert.Equal(0, text.Length % character.Length));
    }

    [Fact]
    public void A_row_longer_than_a_passage_keeps_its_columns_under_the_header() =>
        Assert.Equal(
            [$"|||| a | b |\n| --- | --- |\n| {First} |  |", $"|||| a | b |\n| --- | --- |\n|  | {Third} |"],
            PassagesOf(sink =>
            {
                sink.Row("a", "b");
                sink.Row(First, Third);
            })
        );

    [Fact]
    public void Under_a_header_too_long_to_repeat_the_rows_are_paragraphs() =>
        Assert.Equal(
            "|||c d\n\ne f",
            PassagesOf(sink =>
                {
                    sink.Row(First, "The ferry leaves.");
                    sink.Row("c", "d");
                    sink.Row("e", "f");
                })
                .Last()
        );

    private static IEnumerable<string> PassagesOf(Action<TextSink> report, int overlap = 0) =>
        Structured.Of(report, passageChars: 100, overlap).Details.Passages.Select(Structured.Describe);
}
