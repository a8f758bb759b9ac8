using IngestProxy.Extraction.Tests.Structure;
using static IngestProxy.Extraction.Tests.Formats.Pdf.Layout.Prose;

namespace IngestProxy.Extraction.Tests.Formats.Pdf.Layout;

public sealed class ReadingOrderTests
{
    [Fact]
    public void Paragraphs_are_parted_by_space_or_by_an_indent()
    {
        var spaced = new Sheet().Lines(50, 200, Ferry).Lines(50, 256, Pilot);
        var indented = new Sheet().Lines(50, 200, Ferry).Text(62, 248, Pilot[0]).Lines(50, 260, Pilot[1..]);

        Assert.Equal(Blocks(FerryText, PilotText), Booklet.Markdown(spaced));
        Assert.Equal(Blocks(FerryText, PilotText), Booklet.Markdown(indented));
    }

    [Fact]
    public void Columns_are_read_in_turn_however_the_content_draws_them()
    {
        var rightFirst = new Sheet().Lines(320, 200, Pilot).Lines(50, 200, Ferry);
        var lineByLine = new Sheet();
        for (var index = 0; index < Ferry.Length; index++)
        {
            lineByLine.Text(50, 200 + (12 * index), Ferry[index]).Text(320, 200 + (12 * index), Pilot[index]);
        }

        Assert.Equal(Blocks(FerryText, PilotText), Booklet.Markdown(rightFirst));
        Assert.Equal(Blocks(FerryText, PilotText), Booklet.Markdown(lineByLine));
    }

    [Fact]
    public void A_whole_column_is_read_before_the_next_up_to_a_block_that_spans_both()
    {
        var sheet = new Sheet()
            .Lines(320, 200, Pilot)
            .Lines(320, 300, Pilot)
            .Lines(50, 200, Ferry)
            .Lines(50, 300, Ferry)
            .Text(200, 400, "In the winter months", size: 20)
            .Lines(320, 440, Pilot)
            .Lines(50, 440, Ferry);

        Assert.Equal(
            Blocks(FerryText, FerryText, PilotText, PilotText, "# In the winter months", FerryText, PilotText),
            Booklet.Markdown(sheet)
        );
    }

    [Fact]
    public void A_title_that_is_drawn_last_is_read_first() =>
        Assert.Equal(
            Blocks("# Sailings", FerryText),
            Booklet.Markdown(new Sheet().Lines(50, 200, Ferry).Text(50, 170, "Sailings", size: 18))
        );

    [Fact]
    public void A_hyphenated_word_is_whole_across_lines_columns_and_pages()
    {
        var first = new Sheet()
            .Lines(50, 600, "The ferry leaves the north quay in the mor-", "ning and calls at both of the smaller is-")
            .Lines(320, 200, "lands before it turns back towards the har-");
        var file = new Booklet(first, new Sheet().Text(50, 200, "bour for the night."));

        const string Whole =
            "The ferry leaves the north quay in the morning and calls at both of the smaller islands "
            + "before it turns back towards the harbour for the night.";
        Assert.Equal(Whole, file.Markdown());
        Assert.Equal([$"|1-2||{Whole}"], Structured.Passages(file.Build()));
    }

    [Fact]
    public void A_compound_keeps_its_hyphen() =>
        Assert.Equal(
            "The ferry to the islands is run by a well-known line.",
            Booklet.Markdown(new Sheet().Lines(50, 200, "The ferry to the islands is run by a well-", "known line."))
        );

    [Fact]
    public void A_paragraph_goes_on_past_a_caption_at_the_head_of_the_next_column() =>
        Assert.Equal(
            Blocks(FerryText, "Figure 1: The route"),
            Booklet.Markdown(
                new Sheet().Lines(50, 500, Ferry[..3]).Text(320, 300, "Figure 1: The route").Text(320, 350, Ferry[3])
            )
        );

    [Fact]
    public void A_note_in_the_margin_stays_apart_from_the_lines_beside_it()
    {
        var sheet = new Sheet();
        foreach (var (index, line) in Ferry.Index())
        {
            if (index < 2)
            {
                sheet.Text(50, 200 + (12 * index), index == 0 ? "Only in" : "summer", size: 8);
            }

            sheet.Text(130, 200 + (12 * index), line);
        }

        Assert.Equal(Blocks("Only in summer", FerryText), Booklet.Markdown(sheet));
    }

    [Fact]
    public void A_footnote_follows_the_body_of_its_page()
    {
        var first = new Sheet()
            .Lines(50, 600, Ferry)
            .Text(50, 700, "1 Not on Sundays.", size: 8)
            .Lines(320, 200, Pilot);

        Assert.Equal(
            Blocks(FerryText, PilotText, "1 Not on Sundays.", "The end."),
            Booklet.Markdown(first, new Sheet().Text(50, 200, "The end."))
        );
    }

    [Theory]
    [InlineData("0 1 -1 0 700 0")]
    [InlineData("-1 0 0 -1 600 800")]
    [InlineData("0 -1 1 0 -100 700")]
    public void A_page_that_is_turned_has_the_same_blocks(string matrix)
    {
        var sheet = new Sheet()
            .Raw($"{matrix} cm")
            .Lines(320, 250, Pilot)
            .Lines(50, 250, Ferry)
            .Grid([45, 165, 520], [386, 406, 426])
            .Cells(50, 400, 20, "Quay|Depth", "North|deep");

        Assert.Equal(
            Blocks(FerryText, PilotText, "| Quay | Depth |\n| --- | --- |\n| North | deep |"),
            Booklet.Markdown(sheet)
        );
    }

    [Theory]
    [InlineData("right-to-left.pdf")]
    [InlineData("right-to-left-turned.pdf")]
    [InlineData("vertical.pdf")]
    public void Right_to_left_and_vertical_text_keep_the_order_of_the_plain_text(string name)
    {
        var result = Structured.Read(Reader.Sample($"Pdf/{name}"));

        Assert.Equal(result.Text.Where(char.IsLetterOrDigit), result.Details.Markdown!.Where(char.IsLetterOrDigit));
    }

    [Fact]
    public void Columns_of_right_to_left_text_are_read_from_the_right()
    {
        const string ToHebrew =
            "1 begincodespacerange <00> <FF> endcodespacerange "
            + "2 beginbfrange <20> <20> <0020> <61> <7A> <05D0> endbfrange";
        var sheet = new Sheet { Entries = "/Resources<</Font<</R 3 0 R>>>>" }
            .Lines(50, 200, Column('b'))
            .Lines(320, 200, Column('a'));
        var font = "<</Type/Font/Subtype/Type1/BaseFont/Helvetica/ToUnicode 4 0 R>>";

        var markdown = new Booklet(sheet) { Objects = [font, PdfBuilder.Stream(ToHebrew)] }.Markdown();

        Assert.Equal(new string('א', 120) + new string('ב', 120), string.Concat(markdown.Where(char.IsLetter)));

        static string[] Column(char letter) =>
            [.. Enumerable.Repeat(string.Join(' ', Enumerable.Repeat(new string(letter, 5), 6)), 4)];
    }
}
