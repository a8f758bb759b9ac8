using System.Text;
using CsCheck;

namespace IngestProxy.Extraction.Tests.Formats.Pdf;

public sealed class PdfTests
{
    private const string Attachment =
        "/Names<</EmbeddedFiles<</Kids[<</Names[(a)<</F(a.txt)/EF<</F 6 0 R/UF 6 0 R>>>>]>>]>>>>";

    private static readonly PdfBuilder Annotated = new()
    {
        Content = "(Page) Tj",
        Page =
            "/Annots[<</Subtype/Text/T(Editor)/Contents<FEFF4F60597D>>><</Subtype/Popup/Contents(no)>>"
            + "<</Subtype/Link/A<</S/URI/URI(https://example.com/)>>>>"
            + "<</Subtype/FileAttachment/FS<</EF<</F 7 0 R>>>>>>]",
        Catalog =
            Attachment
            + "/Outlines<</First 8 0 R>>/AcroForm<</Fields[<</T(name)/FT/Tx/V(K\\366ln "
            + "\\(Rhein\\))>><</T(agree)/FT/Btn>>"
            + "<</T(group)/Kids[<</T(size)/FT/Ch/V[(S)(M)]>>]>><</T(s)/FT/Sig/V<</Reason(Approved)>>>>]>>",
        Objects =
        [
            PdfBuilder.Deflated("Attached"),
            PdfBuilder.Stream("Pinned"),
            "<</Title(Part)/First<</Title(Chapter)>>/Next 8 0 R>>",
        ],
    };

    [Fact]
    public void A_page_gives_its_lines_with_whole_words_and_ligatures()
    {
        var result = Reader.Read(new PdfBuilder { Content = "(A well-) Tj (known \\256sh) ' (swims) '" }.Build());

        Assert.Equal(
            ("\nA well-known\nfish\nswims\n\n\n", 1, "application/pdf"),
            (result.Text, result.Pages, result.ContentType)
        );
    }

    [Fact]
    // csharpier-ignore
    public void Annotations_links_bookmarks_attachments_and_fields_follow_the_page() =>
        Assert.Equal(
            [
                "Page", "Editor", "你好", "https://example.com/", "Pinned", "Part", "Chapter", "Attached",
                "name: Köln (Rhein)", "agree: Off", "group:", "size: [S, M]", "Approved",
            ],
            Lines(Annotated.Build())
        );

    [Fact]
    public void A_pdf_with_wrong_cross_references_gives_the_same_text() =>
        Assert.Equal(Lines(Annotated.Build()), LinesAfter(pdf => pdf.Replace("1.6\n", "1.6\n%shifted\n")));

    [Fact]
    public void A_pdf_that_lost_its_trailer_gives_the_same_text() =>
        Assert.Equal(Lines(Annotated.Build()), LinesAfter(pdf => pdf[..pdf.IndexOf("xref", StringComparison.Ordinal)]));

    [Fact]
    public void A_pdf_that_lost_its_catalog_too_gives_its_pages() =>
        Assert.Equal(
            ["Page", "Editor", "你好", "https://example.com/"],
            LinesAfter(pdf => pdf[..pdf.IndexOf("6 0 obj", StringComparison.Ordinal)].Replace("/Catalog", "/Lost"))
        );

    [Theory]
    [InlineData("/ASCIIHexDecode", "48 65 6C6c 6F>", "Hello")]
    [InlineData("[/ASCII85Decode]", "87cURDZ~>", "Hello")]
    [InlineData("[/AHx/LZWDecode]", "800B6050220C0C8501>", "-----A---B")]
    public void An_attachment_is_read_through_its_filters(string filter, string data, string text) =>
        Assert.Equal(
            [text],
            Lines(
                new PdfBuilder { Catalog = Attachment, Objects = [PdfBuilder.Stream(data, "/Filter" + filter)] }.Build()
            )
        );

    [Fact]
    public void An_attachment_that_unpacks_past_the_limit_names_the_setting()
    {
        var pdf = new PdfBuilder
        {
            Catalog = Attachment,
            Objects = [PdfBuilder.Deflated(new string('a', 50_000))],
        }.Build();

        var fault = Assert.Throws<ExtractionException>(() =>
            Reader.Read(pdf, options: new() { MaxInflatedBytes = 10_000 })
        );

        Assert.Contains("Extraction:MaxInflatedBytes", fault.Message);
    }

    [Fact]
    public void An_xml_form_gives_its_text_and_each_fields_data()
    {
        var xfa = PdfBuilder.Deflated(
            """
            <xdp><template xmlns="http://www.xfa.org/schema/xfa-template/3.3/"><draw><text>Order</text></draw>
            <field name="item"><assist><toolTip>Article</toolTip></assist></field><field name="note"/></template>
            <x:data xmlns:x="http://www.xfa.org/schema/xfa-data/1.0/"><form><item>Rope</item><item>Sail</item></form></x:data></xdp>
            """
        );

        var pdf = new PdfBuilder
        {
            Catalog = "/AcroForm<</XFA[(all) 6 0 R]/Fields[<</T(mirror)/FT/Tx>>]>>",
            Objects = [xfa],
        };

        Assert.Equal(["Order", "Article: Rope", "Article: Sail", "note:"], Lines(pdf.Build()));
    }

    [Fact]
    public void Properties_come_from_xmp_and_the_information_dictionary_without_reading_the_text()
    {
        var xmp = PdfBuilder.Deflated(
            """
            <r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:d="http://purl.org/dc/elements/1.1/"
             xmlns:x="http://ns.adobe.com/xap/1.0/" xmlns:a="http://www.aiim.org/pdfa/ns/id/">
            <r:Description a:part="2" a:conformance="B" x:MetadataDate="2024-05-01T12:00:00+02:00">
            <x:History><r:Description><d:rights>no</d:rights></r:Description></x:History>
            <d:title><r:Alt><r:li>Tides</r:li><r:li>Gezeiten</r:li></r:Alt></d:title></r:Description></r:RDF>
            """
        );
        var info = "/Title(Old)/Author(Harbour \\204 office)/CreationDate(D:20240501053000-04'30')/ModDate(D:00000000)";
        var pdf = new PdfBuilder
        {
            Content = "(Page) Tj",
            Catalog = "/Metadata 6 0 R",
            Info = info,
            Objects = [xmp],
        };

        var result = Reader.Read(pdf.Build(), new ExtractionRequest { Fields = default(FieldSet).With(Field.Title) });

        Dictionary<Field, string> expected = new()
        {
            [Field.Title] = "Tides",
            [Field.Author] = "Harbour — office",
            [Field.Format] = "application/pdf; version=\"A-2b\"",
            [Field.Date] = "2024-05-01T10:00:00Z",
            [Field.MetadataDate] = "2024-05-01T10:00:00Z",
        };
        Assert.Equal(expected, result.Metadata);
        Assert.Equal("", result.Text);
    }

    [Theory]
    [InlineData("Pdf/object-streams.pdf")]
    [InlineData("Pdf/owner-password.pdf")]
    public void Compressed_objects_and_an_owner_password_hide_nothing(string sample)
    {
        Assert.Equal(["Harbour", "ship: Petrel"], Lines(Reader.Sample(sample)));
        Assert.Equal("Tides", Reader.Read(Reader.Sample(sample)).Metadata[Field.Title]);
    }

    [Fact]
    public void A_locked_pdf_says_that_it_is_locked() =>
        Assert.Equal(
            ExtractionFailure.Locked,
            Assert.Throws<ExtractionException>(() => Reader.Read(Reader.Sample("Pdf/user-password.pdf"))).Failure
        );

    [Fact]
    public void A_pdf_without_pages_says_that_it_is_damaged() =>
        Assert.Contains(
            "damaged",
            Assert.Throws<ExtractionException>(() => Reader.Read([.. "%PDF-1.7\nnothing"u8])).Message
        );

    [Fact]
    public void Right_to_left_text_comes_in_reading_order() =>
        Assert.Equal(
            [
                "שלום עולם, זהו מסמך (קצר) בעברית.",
                "مرحبا بالعالم هذا نص عربي لا غير",
                "The office word שלום עולם ends fine 123.",
                "שנת 2024 הייתה טובה מאוד עם Linux Mint בבית ב-3.5 ימים",
            ],
            Lines(Reader.Sample("Pdf/right-to-left.pdf"))
        );

    [Fact]
    public void Right_to_left_text_reads_the_same_on_a_page_that_is_turned() =>
        Assert.Equal(
            Lines(Reader.Sample("Pdf/right-to-left.pdf")),
            Lines(Reader.Sample("Pdf/right-to-left-turned.pdf"))
        );

    [Fact]
    public void Words_keep_their_order_on_a_page_that_is_upside_down() =>
        Assert.Equal(
            ["one two"],
            Lines(new PdfBuilder { Content = "(one ) Tj (two) Tj", Page = "/Rotate 180" }.Build())
        );

    [Fact]
    public void Vertical_text_is_not_broken_after_each_character() =>
        Assert.Equal(
            ["縦書きの文章を正しく読みます。", "二行目はこちらです。"],
            Lines(Reader.Sample("Pdf/vertical.pdf"))
        );

    [Fact]
    public void An_attachment_under_the_run_length_filter_is_read() =>
        Assert.Equal(
            ["brrr"],
            Lines(
                new PdfBuilder
                {
                    Catalog = Attachment,
                    Objects = [PdfBuilder.Stream("\0b\u00FEr\u0080", "/Filter/RL")],
                }.Build()
            )
        );

    [Fact]
    public void Damage_anywhere_gives_text_or_a_named_cause_and_never_an_unexpected_exception()
    {
        var pdf = Annotated.Build();
        Gen.Select(Gen.Int[9, pdf.Length - 1], Gen.Byte)
            .Array[1, 5]
            .Sample(
                changes =>
                {
                    var damaged = pdf.ToArray();
                    foreach (var (at, value) in changes)
                    {
                        damaged[at] = value;
                    }

                    Assert.Null(Record.Exception(() => Reader.Read(damaged))?.InnerException);
                },
                seed: "0N0XIzNsQ0O2",
                iter: 300,
                threads: 1
            );
    }

    private static string[] LinesAfter(Func<string, string> damage) =>
        Lines(Encoding.Latin1.GetBytes(damage(Encoding.Latin1.GetString(Annotated.Build()))));

    private static string[] Lines(byte[] pdf) =>
        Reader.Read(pdf).Text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
}
