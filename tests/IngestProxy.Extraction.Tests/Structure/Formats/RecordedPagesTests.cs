using System.Text;
using IngestProxy.Extraction.Tests.Details;
using IngestProxy.Extraction.Tests.Formats.Ooxml;

namespace IngestProxy.Extraction.Tests.Structure.Formats;

public sealed class RecordedPagesTests
{
    private const string Rendered = "<lastRenderedPageBreak/>",
        Forced = "<br type='page'/>";
    private const string A = "<t>a </t>",
        B = "<t>b </t>",
        C = "<t>c </t>",
        D = "<t>d </t>";

    [Theory]
    [InlineData(A + Rendered + B, 2, "1:a 2:b")]
    [InlineData(A + Forced + Rendered + B + Rendered + C, 3, "1:a 2:b 3:c")]
    [InlineData(A + Forced + Forced + B, 3, "1:a 3:b")]
    [InlineData(A + Rendered + B, 1, "1:a 2:b")]
    [InlineData(A + Forced + B, null, "1:a 2:b")]
    [InlineData(A, 1, "1:a")]
    public void Each_break_counts_once(string run, int? stated, string pages) =>
        Assert.Equal(pages, PagesOfWord(Paragraph(run), stated));

    [Theory]
    [InlineData(A + Forced + B, 3)]
    [InlineData(A + Rendered + B, 3)]
    [InlineData(A, 2)]
    [InlineData(A, null)]
    public void No_page_is_given_where_breaks_are_missing(string run, int? stated) =>
        Assert.Equal("", PagesOfWord(Paragraph(run), stated));

    [Fact]
    public void The_pages_from_an_overfull_one_on_have_no_number()
    {
        var overfull = $"<t>{new string('x', 30_000)}</t>";

        Assert.Equal("1:a", PagesOfWord(Paragraph(A + Rendered + overfull + Rendered + B), stated: null));
        Assert.Equal("", PagesOfWord(Paragraph(A + Forced + overfull), stated: 2));
        Assert.Equal("", PagesOfWord(Paragraph(overfull), stated: 1));
    }

    [Theory]
    [InlineData("nextPage", 2, "1:a 2:b")]
    [InlineData("oddPage", 3, "1:a 3:b")]
    [InlineData("continuous", 1, "1:a b")]
    public void A_section_says_at_its_end_how_it_starts(string type, int stated, string pages) =>
        Assert.Equal(
            pages,
            PagesOfWord(
                $"<p><pPr><sectPr/></pPr><r>{A}</r></p>{Paragraph(B)}<sectPr><type val='{type}'/></sectPr>",
                stated
            )
        );

    [Theory]
    [InlineData(Rendered + B, Rendered + C, "1:a 2:b c d")]
    [InlineData(B + Rendered + B, C + Rendered + C, "1:a b 2:b c c d")]
    public void A_break_that_each_cell_of_a_row_has_is_one(string left, string right, string pages)
    {
        var table = $"<tbl><tr><tc>{Paragraph(left)}</tc><tc>{Paragraph(right)}</tc></tr></tbl>";

        Assert.Equal(pages, PagesOfWord(Paragraph(A) + table + Paragraph(D), stated: 2));
    }

    [Theory]
    [InlineData(@"a\page b\sect\sbknone  c\sect\sectd d", "1:a 2:b c 3:d")]
    [InlineData(@"\pagebb a\par b", "1:a 2:b")]
    [InlineData(@"{\info\nofpages5}a\page b", "")]
    public void Rtf_has_the_breaks_of_its_author(string body, string pages) =>
        Assert.Equal(pages, Pages(Encoding.ASCII.GetBytes($@"{{\rtf1 {body}}}")));

    [Fact]
    public void OpenDocument_has_soft_breaks_and_those_of_its_styles() =>
        Assert.Equal(
            "1:a 2:b 3:c",
            Pages(
                Encoding.UTF8.GetBytes(
                    OpenDocumentStructureTests.Flat(
                        "<style name='Last' family='paragraph'><paragraph-properties break-after='page'/></style>",
                        "<p style-name='Last'>a <soft-page-break/>b</p><p>c</p>"
                    )
                )
            )
        );

    private static string Paragraph(string run) => $"<p><r>{run}</r></p>";

    private static string PagesOfWord(string body, int? stated) =>
        Pages(Package.Word(body).Xml("docProps/app.xml", $"<Pages>{stated}</Pages>").ToBytes());

    private static string Pages(byte[] file) =>
        string.Join(
            ' ',
            Detailed
                .Read(file)
                .Details.Pages.Select(page =>
                    $"{page.Page}:{string.Join(' ', page.Content.Split((char[])[], StringSplitOptions.RemoveEmptyEntries))}"
                )
        );
}
