using System.Text;
using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Tests.Containers;
using IngestProxy.Extraction.Tests.Formats.Pdf;

namespace IngestProxy.Extraction.Tests.Details;

public sealed class MetadataTests
{
    [Theory]
    [InlineData("object.docx")]
    [InlineData("object.doc")]
    [InlineData("object.rtf")]
    [InlineData("object.odt")]
    public void Custom_properties_are_spelled_alike_in_every_format(string sample) =>
        Assert.Superset(
            new HashSet<string> { "Done=true", "Count=42", "Ratio=-1.5", "Cliënt.名=Müller & 子" },
            Detailed.Properties(Reader.Sample($"Harbour/{sample}"))
        );

    [Fact]
    public void A_yes_or_no_in_a_pdf_is_a_property_too() =>
        Assert.Equal(
            ["Done=true", "Paid=false"],
            Detailed.Properties(new PdfBuilder { Info = "/Done true/Paid false/Void null" }.Build())
        );

    [Theory]
    [InlineData("report.docx")]
    [InlineData("report.doc")]
    [InlineData("report.rtf")]
    [InlineData("book.xlsx")]
    [InlineData("book.xls")]
    [InlineData("book.ods")]
    [InlineData("deck.pptx")]
    [InlineData("deck.fodp")]
    public void An_office_file_gives_its_own_properties_and_the_users(string sample) =>
        AssertHas(Reader.Sample($"Harbour/{sample}"), "title=Harbour", "Berth=Süd 4", "Depth=7.5");

    [Fact]
    public void A_pdf_gives_its_information_and_every_value_of_its_xmp()
    {
        var pdf = new PdfBuilder
        {
            Info = "/Title(Tides)/Case#20number 42/CreationDate(D:20240501120000+02'00')/Blank()",
            Catalog = "/Metadata 6 0 R",
            Objects =
            [
                PdfBuilder.Stream(
                    """
                    <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:dc="d" xmlns:h="h" xmlns:xmpGImg="g">
                    <rdf:Description rdf:about="" h:Berth="4"><dc:subject><rdf:Bag><rdf:li>ebb</rdf:li><rdf:li xml:lang="en">flood</rdf:li>
                    </rdf:Bag></dc:subject>
                    <h:Log><rdf:Seq><rdf:li h:by="Pilot"><xmpGImg:image>AAAA</xmpGImg:image></rdf:li></rdf:Seq></h:Log>
                    </rdf:Description></rdf:RDF>
                    """
                ),
            ],
        };

        Assert.Equal(
            [
                "Title=Tides",
                "Case number=42",
                "CreationDate=2024-05-01T10:00:00Z",
                "h:Berth=4",
                "dc:subject=ebb",
                "dc:subject=flood",
                "h:Log/h:by=Pilot",
            ],
            Detailed.Properties(pdf.Build())
        );
    }

    [Fact]
    public void A_page_gives_its_title_and_every_meta_element() =>
        AssertHas(
            [
                .. """<html><title>Tides</title><meta property="og:type" content="a&amp;b"><meta itemprop="Berth" content="4">"""u8,
            ],
            "title=Tides",
            "og:type=a&b",
            "Berth=4"
        );

    [Fact]
    public void A_mail_gives_its_decoded_headers_and_none_of_its_attachments() =>
        Assert.Equal(
            [
                "X-Ship=Fähre",
                "From=desk@example.org",
                "To=quay@example.org",
                "Content-Type=multipart/mixed; boundary=b",
            ],
            Detailed.Properties([
                .. "X-Ship: =?utf-8?q?F=C3=A4hre?=\n"u8,
                .. Detailed.Mail(Detailed.Attached("a.rtf", Reader.Sample("Harbour/report.rtf"))),
            ])
        );

    [Fact]
    public void A_book_gives_both_kinds_of_meta_element() =>
        AssertHas(
            Build.Zip(
                ("mimetype", "application/epub+zip"),
                ("a.html", "<p>page</p>"),
                (
                    "a.opf",
                    """
                    <package><metadata><dc:creator>one</dc:creator><dc:creator>two</dc:creator><dc:language>de</dc:language>
                    <meta name="calibre:series" content="Tides"/><meta property="role">aut</meta></metadata></package>
                    """
                )
            ),
            "creator=one",
            "creator=two",
            "language=de",
            "calibre:series=Tides",
            "role=aut"
        );

    [Fact]
    public void A_value_is_cleaned_as_text_is() =>
        Assert.Equal("a\uFFFD\uFFFD", new CharacterBudget(-1).Take(" a\u0001\uD800 \0"));

    [Fact]
    public void Names_and_values_together_stay_within_the_limit() =>
        Assert.Equal(
            [new FileProperty("a", "12345"), new FileProperty("b", "123")],
            Detailed
                .Of("<html><meta name=a content=12345><meta name=b content=12345><meta name=c content=1>", maxChars: 10)
                .Properties
        );

    [Fact]
    public void Without_a_limit_the_count_and_each_value_are_still_bounded()
    {
        var elements = Enumerable
            .Range(0, 2 * Detailed.Lists.Properties)
            .Select(number => $"<meta name=n{number} content=v>");
        var page =
            "<html><meta name=long "
            + $"content={new string('v', 3 * CharacterBudget.LongestValue)}>{string.Concat(elements)}";

        var result = Detailed.Read(Encoding.UTF8.GetBytes(page), Detailed.Unlimited);

        var properties = result.Details.Properties;
        Assert.Equal(
            (Detailed.Lists.Properties, CharacterBudget.LongestValue),
            (properties.Count, properties[0].Value.Length)
        );
        Assert.True(result.Truncated);
    }

    private static void AssertHas(byte[] file, params HashSet<string> expected) =>
        Assert.Superset(expected, Detailed.Properties(file));
}
