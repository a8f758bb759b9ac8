using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Tests.Containers;
using IngestProxy.Extraction.Tests.Formats.Pdf;

namespace IngestProxy.Extraction.Tests.Details;

/// <summary>The samples were saved by LibreOffice. Their second page is empty, and their third is hidden.</summary>
public sealed class PageTextTests
{
    [Theory]
    [InlineData("deck.pptx", "1: Ebb | 3: Hidden | 4: Flood Whisper")]
    [InlineData("deck.odp", "1: Ebb | 3: Hidden | 4: Flood Whisper")]
    [InlineData("deck.fodp", "1: Ebb | 3: Hidden | 4: Flood Whisper")]
    [InlineData("book.ods", "1: Ebb | 3: Hidden | 4: Flood")]
    [InlineData("book.xlsx", "1: A Ebb Page | 2: B Page | 3: C Hidden Page | 4: D Flood Page")]
    [InlineData("book.xls", "1: A Ebb Page | 2: B Page | 3: C Hidden Page | 4: D Flood Page")]
    [InlineData("report.docx", "")]
    public void Slides_with_their_notes_and_sheets_keep_their_numbers(string sample, string expected) =>
        Assert.Equal(expected, Detailed.Pages(Reader.Sample($"Harbour/{sample}")));

    [Fact]
    public void A_page_of_a_pdf_has_its_annotations_but_not_its_attached_file_or_the_bookmarks()
    {
        var pdf = new PdfBuilder
        {
            Content = "(Ebb) Tj",
            Catalog = "/Outlines<</First<</Title(Bookmark)>>>>",
            Page = "/Annots[<</FS<</F(a.txt)/EF<</F 6 0 R>>>>>><</Subtype/Text/Contents(Remark)>>]",
            Objects = [PdfBuilder.Stream("attached")],
        }.Build();

        Assert.Equal("1: Ebb Remark", Detailed.Pages(pdf));
        Assert.Equal(["a.txt|text/plain|attached|"], Detailed.Files(pdf));
    }

    [Fact]
    public void A_pdf_that_has_to_be_begun_again_lists_nothing_twice()
    {
        // The tree promises a second page, which shows only once the first has been written.
        var pdf = new PdfBuilder
        {
            Content = "(Ebb) Tj",
            Page = "/Annots[<</FS<</F(a.txt)/EF<</F 6 0 R>>>>>>]",
            Info = "/Title(Tides)",
            Objects = [PdfBuilder.Stream("attached")],
        }.Build();
        pdf[pdf.AsSpan().IndexOf("/Count 1"u8) + "/Count ".Length] = (byte)'2';

        var details = Detailed.Read(pdf).Details;

        Assert.Equal([new PageText(1, "Ebb")], details.Pages);
        Assert.Equal([new EmbeddedFile("a.txt", "text/plain", "attached", null)], details.Embedded);
        Assert.Equal([new FileProperty("Title", "Tides")], details.Properties);
    }

    [Fact]
    public void The_pages_of_an_embedded_document_are_not_its_hosts() =>
        Assert.Equal("", Detailed.Pages(Build.Zip(("deck.pptx", Reader.Sample("Harbour/deck.pptx")))));

    [Fact]
    public void The_pages_end_where_the_text_is_cut() =>
        Assert.Equal(
            "1: Ebb | 3: Hid",
            Detailed.Pages(Reader.Sample("Harbour/deck.odp"), new ExtractionRequest { MaxChars = 7 })
        );

    [Fact]
    public void No_more_pages_are_listed_than_a_cluster_takes_and_the_result_says_so()
    {
        var slides = string.Concat(Enumerable.Repeat("<page><p>x</p></page>", Detailed.Lists.Pages + 1));
        var deck = Build.Zip(
            ("mimetype", "application/vnd.oasis.opendocument.presentation"),
            ("content.xml", $"<d><body><presentation>{slides}</presentation></body></d>")
        );

        var result = Detailed.Read(deck, Detailed.Unlimited);

        Assert.Equal(
            (Detailed.Lists.Pages, Detailed.Lists.Pages),
            (result.Details.Pages.Count, result.Details.Pages[^1].Page)
        );
        Assert.True(result.Truncated);
    }

    [Fact]
    public void Nothing_is_collected_unless_it_is_asked_for() =>
        Assert.Equivalent(
            FileDetails.None,
            Reader.Read(Detailed.Mail(Detailed.Attached("deck.odp", Reader.Sample("Harbour/deck.odp")))).Details,
            strict: true
        );
}
