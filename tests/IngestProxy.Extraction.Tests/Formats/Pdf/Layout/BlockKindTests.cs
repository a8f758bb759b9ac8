using IngestProxy.Extraction.Tests.Structure;
using static IngestProxy.Extraction.Tests.Formats.Pdf.Layout.Prose;

namespace IngestProxy.Extraction.Tests.Formats.Pdf.Layout;

public sealed class BlockKindTests
{
    [Fact]
    public void Size_and_weight_give_headings_their_levels()
    {
        var sheet = new Sheet()
            .Text(50, 200, "The harbour", size: 20)
            .Text(50, 240, "Ferries", Sheet.Bold, 14)
            .Lines(50, 260, Ferry)
            .Text(50, 330, "In winter", Sheet.Bold)
            .Lines(50, 342, Pilot)
            .Text(50, 420, "Pilots", Sheet.Bold, 14)
            .Lines(50, 440, Pilot);

        Assert.Equal(
            Blocks("# The harbour", "## Ferries", FerryText, "### In winter", PilotText, "## Pilots", PilotText),
            Booklet.Markdown(sheet)
        );
    }

    [Fact]
    public void Numbers_give_levels_to_headings_of_one_type()
    {
        var sheet = new Sheet()
            .Text(50, 200, "1 Ferries", Sheet.Bold)
            .Text(50, 230, "1.1 Times", Sheet.Bold)
            .Lines(50, 250, Ferry)
            .Text(50, 320, "2 Pilots", Sheet.Bold)
            .Lines(50, 340, Pilot);

        Assert.Equal(
            Blocks("# 1 Ferries", "## 1.1 Times", FerryText, "# 2 Pilots", PilotText),
            Booklet.Markdown(sheet)
        );
    }

    [Fact]
    public void Text_that_is_filled_and_stroked_counts_as_bold() =>
        Assert.Equal(
            Blocks("# Ferries", FerryText),
            Booklet.Markdown(new Sheet().Raw("2 Tr").Text(50, 200, "Ferries").Raw("0 Tr").Lines(50, 220, Ferry))
        );

    [Theory]
    [InlineData("Table 2: Times")]
    [InlineData("Nobody may board the ferry without a ticket.")]
    [InlineData("March 3, 2021")]
    public void A_caption_a_sentence_or_a_date_in_bold_is_no_heading(string text) =>
        Assert.Equal(
            Blocks(text, FerryText),
            Booklet.Markdown(new Sheet().Text(50, 200, text, Sheet.Bold).Lines(50, 220, Ferry))
        );

    [Fact]
    public void A_bookmark_makes_a_heading_of_its_level_and_is_no_text_itself()
    {
        var file = new Booklet(new Sheet().Text(50, 200, "Sailing times").Lines(50, 224, Ferry))
        {
            Catalog = "/Outlines<</First 3 0 R>>",
            Objects = ["<</Title(Cover)/First 4 0 R>>", "<</Title(Sailing Times)>>"],
        };

        Assert.Equal(Blocks("## Sailing times", FerryText), file.Markdown());
    }

    [Fact]
    public void Items_have_their_numbers_and_the_depths_of_their_indents()
    {
        var sheet = new Sheet()
            .Text(50, 200, "1.")
            .Lines(68, 200, "Buy a ticket at the office on the quay or", "from the mate")
            .Text(68, 224, "•")
            .Text(86, 224, "Adults")
            .Text(68, 236, "•")
            .Text(86, 236, "Children")
            .Text(50, 248, "2.")
            .Text(68, 248, "Board");

        Assert.Equal(
            "1. Buy a ticket at the office on the quay or from the mate\n   - Adults\n   - Children\n2. Board",
            Booklet.Markdown(sheet)
        );
    }

    [Fact]
    public void Monospace_lines_among_prose_keep_their_white_space()
    {
        var sheet = new Sheet()
            .Lines(50, 200, Ferry)
            .Text(50, 270, "if (tide) {", Sheet.Monospace)
            .Text(74, 282, "sail(9);   // now", Sheet.Monospace)
            .Text(50, 294, "}", Sheet.Monospace);

        Assert.Equal(Blocks(FerryText, "```\nif (tide) {\n    sail(9);   // now\n}\n```"), Booklet.Markdown(sheet));
    }

    [Fact]
    public void A_file_that_is_all_typed_in_monospace_is_prose()
    {
        var sheet = new Sheet();
        foreach (var (index, line) in Ferry.Index())
        {
            sheet.Text(50, 200 + (12 * index), line, Sheet.Monospace);
        }

        Assert.Equal(FerryText, Booklet.Markdown(sheet));
    }

    [Fact]
    public void A_link_takes_the_words_under_it_and_a_comment_follows_the_page()
    {
        const string Annotations =
            "/Annots[<</Subtype/Text/T(Ann)/Contents(Is this still so?)>>"
            + "<</Subtype/Link/Rect[68 597 127 610]/A<</S/URI/URI(https://example.org/times)>>>>]";

        Assert.Equal(
            Blocks("See [the timetable](https://example.org/times). It is new.", "Ann: Is this still so?"),
            Booklet.Markdown(new Sheet { Entries = Annotations }.Text(50, 200, "See the timetable. It is new."))
        );
    }

    [Fact]
    public void A_fields_value_stands_beside_its_label_and_only_there()
    {
        var sheet = new Sheet { Entries = "/Annots[3 0 R 4 0 R 5 0 R]" }
            .Text(50, 200, "Name of the driver:", Sheet.Bold)
            .Text(70, 250, "Return trip")
            .Text(70, 300, "With a car");
        var file = new Booklet(sheet)
        {
            Catalog = "/AcroForm<</Fields[3 0 R 4 0 R 5 0 R 6 0 R]>>",
            Objects =
            [
                "<</Subtype/Widget/FT/Tx/T(n)/V(Ada Marsh)/Rect[150 596 300 612]>>",
                "<</Subtype/Widget/FT/Btn/T(r)/V/Yes/AS/Yes/Rect[50 548 60 558]>>",
                "<</Subtype/Widget/FT/Btn/T(c)/AS/Off/Rect[50 498 60 508]>>",
                "<</FT/Tx/T(agent)/V(Quayside)>>",
            ],
        };

        Assert.Equal(
            Blocks("Name of the driver: Ada Marsh", "[x] Return trip", "[ ] With a car", "agent: Quayside"),
            file.Markdown()
        );
    }

    [Fact]
    public void A_file_that_is_attached_to_a_page_follows_that_page()
    {
        var first = new Sheet { Entries = "/Annots[<</Subtype/FileAttachment/FS<</F(a.txt)/EF<</F 3 0 R>>>>>>]" };
        var file = new Booklet(first.Text(50, 200, "One."), new Sheet().Text(50, 200, "Two."))
        {
            Objects = [PdfBuilder.Stream("Attached.")],
        };

        Assert.Equal(["|1||One.", "a.txt||a.txt|# a.txt\n\nAttached.", "|2||Two."], Structured.Passages(file.Build()));
    }
}
