using System.Text;

namespace IngestProxy.Extraction.Tests.Formats.Pdf;

/// <summary>
/// Holds the fast path equal to PDFium. Each test also says which of the two must have done the reading.
/// </summary>
public sealed class FastPathTests
{
    private const string Unknown = "a glyph of unknown meaning, or right-to-left text";

    [Fact]
    public void Generated_pages_give_the_same_text_by_both_readers()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            BothReaders.Read(new PdfGenerator(seed).Page().Build()).AssertEqual();
        }
    }

    [Theory]
    [InlineData("libreoffice.pdf", BothReaders.Fast)]
    [InlineData("chromium.pdf", BothReaders.Fast)]
    [InlineData("cairo.pdf", BothReaders.Fast)]
    [InlineData("reportlab.pdf", BothReaders.Fast)]
    [InlineData("object-streams.pdf", BothReaders.Fast)]
    [InlineData("vertical.pdf", BothReaders.Fast)]
    [InlineData("right-to-left.pdf", Unknown)]
    [InlineData("owner-password.pdf", BothReaders.Fast)]
    public void Files_from_real_writers_give_the_same_text_by_both_readers(string name, string path) =>
        BothReaders.Read(Reader.Sample("Pdf/" + name)).AssertEqual(path);

    [Theory]
    [InlineData("rc4-40")]
    [InlineData("rc4-128")]
    [InlineData("aes-128")]
    [InlineData("aes-256-r5")]
    [InlineData("aes-256")]
    public void A_file_that_is_encrypted_without_a_password_is_read_with_its_strings_and_streams(string cipher)
    {
        var pdf = Reader.Sample($"Pdf/restricted-{cipher}.pdf");

        var result = Reader.Read(pdf);

        Assert.Equal(["Harbour", "Noted", "Attached"], BothReaders.Words(result.Text));
        Assert.Equal(("Tides", "Pilot"), (result.Metadata[Field.Title], result.Metadata[Field.Author]));
        BothReaders.Read(pdf).AssertEqual();
    }

    [Theory]
    [InlineData("Type1/BaseFont/Courier")]
    [InlineData("Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding")]
    [InlineData("Type1/BaseFont/Courier/Encoding/MacRomanEncoding")]
    [InlineData("TrueType/BaseFont/Arial/Encoding/WinAnsiEncoding")]
    [InlineData("TrueType/BaseFont/CourierNew/Encoding/MacRomanEncoding")]
    [InlineData("Type1/BaseFont/Symbol")]
    [InlineData("Type1/BaseFont/ZapfDingbats")]
    public void Each_code_of_a_standard_encoding_means_the_same_to_both_readers(string font)
    {
        var codes = Enumerable
            .Range(33, 222)
            .Where(code => font.Contains("Encoding") || code is (< 127 or > 160) and not 240);
        var lines = codes.Chunk(30).Select(line => $"<{Convert.ToHexString([.. line.Select(code => (byte)code)])}> '");

        BothReaders.Read(InFont("/Subtype/" + font, string.Concat(lines)).Build()).AssertEqual();
    }

    [Fact]
    public void Names_of_glyphs_mean_the_same_to_both_readers()
    {
        const string Names =
            "/A/AE/zukatakana/Euro/afii10017/uni20AC/u00E9/e.alt/ffl/a12/nonsense/uni20ac/f_i/Omega/mu/Delta";

        var both = BothReaders.Read(
            InFont($"/Subtype/Type1/BaseFont/Courier/Encoding<</Differences[65{Names}]>>", "(ABCDEFGHIJKLMNOP) Tj")
                .Build()
        );

        both.AssertEqual();
        Assert.Equal("AÆズ€А€éeffl☞KLfi\u2126\u00B5\u2206", both.Text.Trim());
    }

    [Fact]
    public void A_type_3_font_gives_its_codes_where_its_names_mean_nothing()
    {
        const string Font =
            "/Subtype/Type3/FontMatrix[.01 0 0 .01 0 0]/FontBBox[0 0 60 70]/FirstChar 72/LastChar 73/Widths[60 30]"
            + "/Encoding<</Differences[72/a72/a73]>>/CharProcs<</a72 6 0 R/a73 7 0 R>>";

        string[] glyphs =
        [
            PdfBuilder.Stream("60 0 0 0 60 70 d1 0 0 60 70 re f"),
            PdfBuilder.Stream("30 0 0 0 30 70 d1 0 0 30 70 re f"),
        ];

        var both = BothReaders.Read(InFont(Font, "[(HI)-400(IH)]TJ (HH)'", glyphs).Build());

        both.AssertEqual();
        Assert.Equal(["HI", "IH", "HH"], BothReaders.Words(both.Text));
    }

    [Theory]
    [InlineData("built-in-type1.pdf")]
    [InlineData("built-in-compact.pdf")]
    public void The_encoding_within_an_embedded_font_is_read(string name)
    {
        var both = BothReaders.Read(Reader.Sample("Pdf/" + name));

        both.AssertEqual();
        Assert.Equal("α•fiZ", both.Text.Trim());
    }

    [Theory]
    [InlineData("(one) Tj nonsense (two) '", "damaged content")]
    [InlineData("(one) Tj 1.2.3 0 Td (two) '", "damaged content")]
    [InlineData("(one) Tj 5 Td (two) '", "an operator without its numbers")]
    [InlineData("/Absent 12 Tf (one) Tj", "a missing font")]
    [InlineData("/F -12 Tf (one) Tj", "text without a size")]
    [InlineData("[(o) 550 (o) (ne)] TJ", "overprinting")]
    [InlineData("(one ) Tj /Span<</ActualText<FEFF05D005D1>>>BDC (xy) Tj EMC", "right-to-left text")]
    [InlineData("(one ) Tj /Span<</ActualText(two)>>BDC /Span BMC (xy) Tj EMC EMC", "marks within ActualText")]
    public void Odd_content_goes_to_pdfium(string content, string doubt) =>
        BothReaders.Read(new PdfBuilder { Content = content }.Build()).AssertEqual(doubt);

    [Theory]
    [InlineData("Identity-V", "Identity", "a named CMap other than Identity-H")]
    [InlineData("UniJIS-UCS2-H", "Japan1", "a named CMap other than Identity-H")]
    [InlineData("Identity-H", "Japan1", Unknown)]
    public void A_font_that_needs_other_cmaps_goes_to_pdfium(string cmap, string ordering, string doubt)
    {
        var font =
            $"/Subtype/Type0/BaseFont/Gothic/Encoding/{cmap}/DescendantFonts[<</Type/Font/Subtype/CIDFontType0/BaseFont/Gothic"
            + $"/CIDSystemInfo<</Registry(Adobe)/Ordering({ordering})>>>>]";

        BothReaders.Read(InFont(font, "<00410042> Tj").Build()).AssertEqual(doubt);
    }

    [Theory]
    [InlineData("1 begincodespacerange <00> <FF> endcodespacerange", BothReaders.Fast)]
    [InlineData("2 begincodespacerange <00> <7F> <8000> <FFFF> endcodespacerange", "an odd CMap")]
    public void An_embedded_cmap_is_read_if_its_codes_have_one_length(string space, string path)
    {
        const string Font =
            "/Subtype/Type0/BaseFont/Arial/Encoding 6 0 R/ToUnicode 7 0 "
            + "R/DescendantFonts[<</Type/Font/Subtype/CIDFontType2"
            + "/BaseFont/Arial/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)>>/DW 100/W[5[500 900]]>>]";
        var cmap = PdfBuilder.Stream($"/WMode 0 def {space} 1 begincidrange <41> <42> 5 endcidrange");
        var meanings = PdfBuilder.Stream("1 beginbfrange <41> <42> <0061> endbfrange");

        var both = BothReaders.Read(InFont(Font, "(AB) Tj 16.8 0 Td (BA) Tj 24 0 Td (AA) Tj", cmap, meanings).Build());

        both.AssertEqual(path);
        Assert.Equal("abba aa", both.Text.Trim());
    }

    [Fact]
    public void A_symbolic_truetype_subset_means_what_its_names_say_to_both_readers()
    {
        const string Font =
            "/Subtype/TrueType/BaseFont/Marks/FirstChar 1/Widths[500 500 500 500]"
            + "/FontDescriptor<</Flags 4>>/Encoding<</BaseEncoding/WinAnsiEncoding/Differences[1/o/k/g7]>>";

        Assert.Equal("ok\uFFFD", BothReaders.TextOf(InFont(Font, "<010204> Tj")));
    }

    [Fact]
    public void An_inline_image_in_ascii85_ends_at_its_own_mark() =>
        Assert.Equal(
            "one\ntwo",
            BothReaders.TextOf(
                new PdfBuilder
                {
                    Content = "(one) Tj ET BI /W 8/H 1/BPC 8/CS/G/F/A85 ID 87cEI\nURDZ8~> EI BT 50 686 Td (two) Tj",
                }
            )
        );

    [Fact]
    public void A_code_that_a_standard_font_lacks_takes_the_room_of_a_space() =>
        BothReaders.Read(new PdfBuilder { Content = "(a\t\t\tb) Tj 23.4 0 Td (c) Tj" }.Build()).AssertEqual();

    [Theory]
    [InlineData("\0\0\0\0", BothReaders.Fast)]
    [InlineData("\n5 0 obj <<>> endobj", BothReaders.WholeFile)]
    public void Padding_after_the_end_is_no_damage_but_half_an_update_is(string tail, string path) =>
        BothReaders
            .Read([
                .. new PdfBuilder { Content = "(one) Tj" }.Build(),
                .. Encoding.ASCII.GetBytes(tail),
                .. new byte[5000],
            ])
            .AssertEqual(path);

    [Fact]
    public void A_page_in_doubt_is_read_once_and_in_its_place()
    {
        var both = BothReaders.Read(ThreePages("3 0 R 6 0 R 8 0 R", "(second) Tj nonsense (half) '"));

        both.AssertEqual("damaged content");
        Assert.Equal(["first", "second", "half", "third"], BothReaders.Words(both.Text));
    }

    [Theory]
    [InlineData("3 0 R 6 0 R 6 0 R", "first second second")]
    [InlineData("3 0 R 99 0 R 8 0 R", "first third")]
    public void A_damaged_tree_of_pages_begins_the_file_again_without_repeating_text(string kids, string words)
    {
        var both = BothReaders.Read(ThreePages(kids, "(second) Tj"));

        both.AssertEqual(BothReaders.WholeFile);
        Assert.Equal(words.Split(' '), BothReaders.Words(both.Text));
    }

    [Fact]
    public void Wrong_cross_references_send_the_whole_file_to_pdfium()
    {
        var pdf = Encoding
            .Latin1.GetString(new PdfBuilder { Content = "(one) Tj" }.Build())
            .Replace("1.6\n", "1.6\n%shifted\n");

        BothReaders.Read(Encoding.Latin1.GetBytes(pdf)).AssertEqual(BothReaders.WholeFile);
    }

    [Fact]
    public void Pages_after_the_limit_on_characters_are_not_unpacked()
    {
        var pdf = ThreePages("3 0 R 6 0 R 8 0 R", "(second) Tj" + new string(' ', 50_000));
        var options = new ExtractionOptions { MaxInflatedBytes = 10_000 };

        var result = Reader.Read(pdf, new ExtractionRequest { MaxChars = 4 }, options);

        Assert.Equal(("\nfir", 3), (result.Text, result.Pages));
        var fault = Assert.Throws<ExtractionException>(() => Reader.Read(pdf, options: options));
        Assert.Contains("Extraction:MaxInflatedBytes", fault.Message);
    }

    [Fact]
    public void A_form_that_draws_itself_goes_to_pdfium() =>
        BothReaders
            .Read(
                new PdfBuilder
                {
                    Content = "(one) Tj /X Do",
                    Page =
                        "/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>/XObject<</X 6 0 R>>>>",
                    Objects = [PdfBuilder.Stream("/X Do", "/Subtype/Form/BBox[0 0 9 9]")],
                }.Build()
            )
            .AssertEqual("forms within too many forms");

    // Damage to a whole file mostly stops at its cross-references or at a decompressor. This reaches the content and
    // the fonts.
    [Fact]
    // csharpier-ignore
    public void Damaged_content_and_fonts_give_text_or_a_named_cause_and_never_an_unexpected_exception()
    {
        string[] splinters =
        [
            "-1", "65536", "2147483647", "(", ")", "<", ">", "[", "]", "<<", "/", "\\", " ", ".", "0", "\u00FF", "FFFF",
        ];
        var random = new Random(8);
        for (var seed = 0; seed < 500; seed++)
        {
            var pdf = new PdfGenerator(seed).Page(text => random.Next(3) > 0 ? text : Damage(text)).Build();
            Assert.Null(Record.Exception(() => Reader.Read(pdf))?.InnerException);
        }

        string Damage(string text)
        {
            var at = random.Next(text.Length - 3);
            return text.Remove(at, random.Next(4)).Insert(at, splinters[random.Next(splinters.Length)]);
        }
    }

    [Theory]
    [InlineData("built-in-type1.pdf")]
    [InlineData("built-in-compact.pdf")]
    public void A_damaged_font_program_gives_no_unexpected_exception(string name)
    {
        var sample = Reader.Sample("Pdf/" + name);
        var random = new Random(8);
        var program = sample.AsSpan().LastIndexOf(">>stream"u8) + ">>stream\n".Length;
        for (var round = 0; round < 300; round++)
        {
            var pdf = sample.ToArray();
            pdf[program + random.Next(name.Contains("type1") ? 500 : 100)] = (byte)random.Next(256);
            Assert.Null(Record.Exception(() => Reader.Read(pdf))?.InnerException);
        }
    }

    private static PdfBuilder InFont(string font, string content, params string[] objects) =>
        new()
        {
            Content = content,
            Page = $"/Resources<</Font<</F<</Type/Font{font}>>>>>>",
            Objects = objects,
        };

    private static byte[] ThreePages(string kids, string second)
    {
        const string Page = "<</Type/Page/Parent 10 0 R/Contents";
        return new PdfBuilder
        {
            Content = "(first) Tj",
            Catalog = "/Pages 10 0 R",
            Objects =
            [
                Page + " 7 0 R>>",
                PdfBuilder.Deflated($"BT /F 12 Tf 14 TL 50 700 Td {second} ET"),
                Page + "[11 0 R 9 0 R]>>",
                PdfBuilder.Stream("Td (third) Tj ET"),
                $"<</Type/Pages/Kids[{kids}]/Count 3/MediaBox[0 0 600 800]"
                    + "/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Courier>>>>>>>>",
                PdfBuilder.Stream("BT /F 12 Tf 50 700"),
            ],
        }.Build();
    }
}
