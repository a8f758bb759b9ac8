using IngestProxy.Extraction.Tests.Structure;
using static IngestProxy.Extraction.Tests.Formats.Pdf.Layout.Prose;

namespace IngestProxy.Extraction.Tests.Formats.Pdf.Layout;

public sealed class RunningTextTests
{
    private static readonly string[] Bodies = ["One.", "Two.", "Three.", "Four.", "Five.", "Six.", "Seven."];

    [Fact]
    public void Running_headers_footers_and_page_numbers_are_left_out() =>
        Assert.Equal(
            Blocks(Bodies),
            Book(
                    (sheet, page) =>
                        sheet
                            .Text(50, 40, page % 2 == 0 ? "Harbour guide" : "Spring issue")
                            .Text(50, 770, $"Printed in 2020, sheet {page + 40}")
                            .Text(300, 790, $"- {page} -")
                )
                .Markdown()
        );

    [Fact]
    public void A_header_that_changes_is_known_by_the_page_number_beside_it() =>
        Assert.Equal(
            Blocks(Bodies),
            Book((sheet, page) => sheet.Text(50, 40, $"On {Bodies[page - 1]}").Text(540, 40, $"{page + 9}")).Markdown()
        );

    [Fact]
    public void A_title_along_the_edge_is_left_out() =>
        Assert.Equal(
            Blocks(Bodies),
            Book((sheet, _) => sheet.Raw("BT /R 10 Tf 0 1 -1 0 30 400 Tm (Map) Tj ET")).Markdown()
        );

    [Fact]
    public void A_first_line_whose_number_is_not_the_pages_is_kept() =>
        Assert.Equal(
            Blocks([.. Bodies.SelectMany((body, index) => new[] { $"Invoice {7 * index}", body })]),
            Book((sheet, page) => sheet.Text(50, 40, $"Invoice {7 * (page - 1)}")).Markdown()
        );

    [Fact]
    public void A_page_and_its_copy_keep_their_first_lines()
    {
        var sheet = new Sheet().Text(50, 40, "Dear Ada,").Lines(50, 200, Ferry);

        Assert.Equal(Blocks("Dear Ada,", FerryText, "Dear Ada,", FerryText), Booklet.Markdown(sheet, sheet));
    }

    [Fact]
    public void The_numbers_of_lines_are_left_out()
    {
        var sheet = new Sheet();
        for (var line = 0; line < 24; line++)
        {
            sheet.Text(40, 100 + (24 * line), $"{line + 1}").Text(90, 100 + (24 * line), Ferry[line % 4]);
        }

        Assert.Equal(Blocks([.. Enumerable.Repeat(FerryText, 6)]), Booklet.Markdown(sheet));
    }

    [Fact]
    public void Pages_that_wait_for_later_ones_keep_their_numbers_and_their_plain_texts()
    {
        var file = Book((sheet, page) => sheet.Text(50, 300, $"Part {page}", size: 18).Lines(50, 500, Ferry)).Build();
        var request = new ExtractionRequest { Fields = FieldSet.Of(Field.Content, Field.PageTexts) };

        var details = Structured.Read(file, request).Details;

        Assert.Equal(Enumerable.Range(1, 7), details.Passages.Select(passage => passage.Page ?? 0));
        Assert.Equal(Reader.Read(file, request).Details.Pages, details.Pages);
    }

    private static Booklet Book(Func<Sheet, int, Sheet> decorate) =>
        new([.. Bodies.Select((body, index) => decorate(new Sheet().Text(50, 400, body), index + 1))]);
}
