using IngestProxy.Extraction.Tests.Formats.Ooxml;

namespace IngestProxy.Extraction.Tests.Structure.Formats;

public sealed class WordStructureTests
{
    private const string Lists = """
        <abstractNum abstractNumId='0'>
          <lvl ilvl='0'><start val='1'/><numFmt val='decimal'/><lvlText val='%1.'/></lvl>
          <lvl ilvl='1'><start val='1'/><pStyle val='Sub'/><numFmt val='decimal'/><lvlText val='%1.%2'/></lvl>
        </abstractNum>
        <num numId='1'><abstractNumId val='0'/></num>
        """;

    [Theory]
    [InlineData("<name val='heading 2'/>", "## a")]
    [InlineData("<name val='Title'/><pPr><outlineLvl val='9'/></pPr>", "# a")]
    [InlineData("<name val='Mine'/><basedOn val='berschrift3'/>", "### a")]
    [InlineData("<name val='Mine'/><pPr><outlineLvl val='3'/></pPr>", "#### a")]
    [InlineData("<name val='TOC Heading'/><basedOn val='berschrift3'/><pPr><outlineLvl val='9'/></pPr>", "a")]
    [InlineData("<name val='Mine'/><basedOn val='Own'/>", "a")]
    [InlineData("<name val='HTML Preformatted'/>", "```\na\n```")]
    public void A_style_says_what_its_paragraph_is(string style, string markdown) =>
        Assert.Equal(
            markdown,
            Of(Styled(Paragraph("Own", "a"), Style("Own", style) + Style("berschrift3", "<name val='heading 3'/>")))
        );

    [Fact]
    public void Items_are_numbered_through_their_styles_and_count_on_with_the_others()
    {
        const string InList = "<pPr><numPr><numId val='1'/></numPr></pPr>";
        var body = Paragraph("Step", "a") + Paragraph("Sub", "b") + $"<p>{InList}<r><t>c</t></r></p>";
        var document = Styled(body, Style("Step", InList) + Style("Sub", InList));

        Assert.Equal("1. a\n   - 1.1 b\n2. c", Of(document.Related("numbering", "word/numbering.xml", Lists)));
    }

    [Fact]
    public void Damaged_styles_are_no_gap_in_the_text() =>
        Assert.Equal(
            "# a",
            Of(Package.Word(Paragraph("Heading1", "a")).File("word/styles.xml", "<styles><style styleId='x'>"))
        );

    [Fact]
    public void A_field_is_a_link_up_to_its_own_end()
    {
        static string Field(string code, string result) =>
            $"<r><fldChar fldCharType='begin'/><instrText>{code}</instrText><fldChar fldCharType='separate'/></r>"
            + $"{result}<r><fldChar fldCharType='end'/></r>";
        var inner = Field("PAGE", Run("one")) + Run(" two");

        var markdown = Of($"<p>{Field("HYPERLINK \"https://example.org\" \\l \"top\"", inner)}{Run(" three")}</p>");

        Assert.Equal("[one two](https://example.org#top) three", markdown);
    }

    [Theory]
    [InlineData("<r><fldChar><ffData><checkBox><checked/></checkBox></ffData></fldChar></r>", "Paid [x]")]
    [InlineData("<sdt><sdtContent><r><t>☐</t></r></sdtContent></sdt>", "Paid [ ]")]
    [InlineData("<del><r><delText>old</delText><txbxContent><p><r><t>box</t></r></p></txbxContent></r></del>", "Paid")]
    [InlineData("<r><txbxContent><p><r><t>box</t></r></p></txbxContent><t> now</t></r>", "Paid now\n\nbox")]
    [InlineData("<r><docPr descr='A buoy'/><Fallback><shape alt='A buoy'/></Fallback></r>", "Paid\n\nA buoy")]
    [InlineData("<r><docPr descr='C:\\buoy.png'/></r>", "Paid")]
    public void What_stands_in_a_paragraph_does_not_break_it(string content, string markdown) =>
        Assert.Equal(markdown, Of($"<p>{Run("Paid")}{content}</p>"));

    [Fact]
    public void A_comment_on_a_cell_follows_its_table()
    {
        var commented = $"<tc><p>{Run("d")}<r><commentReference id='1'/></r></p></tc>";
        var document = Package
            .Word($"<tbl><tr>{Cell("a")}{Cell("b")}</tr><tr>{Cell("c")}{commented}</tr></tbl>")
            .Related("comments", "word/comments.xml", $"<comment id='1' author='Ann'><p>{Run("why")}</p></comment>");

        Assert.Equal("| a | b |\n| --- | --- |\n| c | d |\n\nAnn: why", Of(document));
    }

    [Fact]
    public void A_table_that_lays_out_a_page_gives_its_blocks_and_the_table_in_it()
    {
        var inner = $"<tbl><tr>{Cell("a")}{Cell("b")}</tr><tr><trPr><gridBefore val='1'/></trPr>{Cell("c")}</tr></tbl>";

        var markdown = Of($"<tbl><tr><tc>{Paragraph("Heading1", "Fees")}{inner}</tc>{Cell("side")}</tr></tbl>");

        Assert.Equal("# Fees\n\n| a | b |\n| --- | --- |\n|  | c |\n\nside", markdown);
    }

    [Fact]
    public void Word_2003_has_its_styles_and_labels_in_the_document() =>
        Assert.Equal(
            "## a\n\n4. b",
            Structured.Markdown(
                $"""
                <?xml version="1.0"?><wordDocument xmlns="http://schemas.microsoft.com/office/word/2003/wordml">
                <styles>{Style("H", "<name val='heading 2'/>")}</styles>
                <body>{Paragraph("H", "a")}<p><pPr><listPr><t val='4.'/></listPr></pPr>{Run(
                    "b"
                )}</p></body></wordDocument>
                """
            )
        );

    private static string Run(string text) => $"<r><t>{text}</t></r>";

    private static string Cell(string text) => $"<tc><p>{Run(text)}</p></tc>";

    private static string Paragraph(string style, string text) =>
        $"<p><pPr><pStyle val='{style}'/></pPr>{Run(text)}</p>";

    private static string Style(string id, string content) =>
        $"<style type='paragraph' styleId='{id}'>{content}</style>";

    private static Package Styled(string body, string styles) =>
        Package.Word(body).Related("styles", "word/styles.xml", styles);

    private static string Of(string body) => Of(Package.Word(body));

    private static string Of(Package document) => Structured.Markdown(document.ToBytes());
}
