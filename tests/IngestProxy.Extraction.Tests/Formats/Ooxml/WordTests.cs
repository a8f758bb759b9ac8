using IngestProxy.Extraction.Tests.Containers;
using IngestProxy.Extraction.Tests.Formats.Office;
using static IngestProxy.Extraction.Tests.Formats.Ooxml.Package;

namespace IngestProxy.Extraction.Tests.Formats.Ooxml;

public sealed class WordTests
{
    [Theory]
    [InlineData("<r><t>Har</t></r><r><rPr><b/></rPr><softHyphen/><t>ve\u00ADst</t></r>", "Harvest")]
    [InlineData(
        "<pPr><tabs><tab/></tabs></pPr><r><t>a</t><tab/><t>b</t><br/><t>c</t><noBreakHyphen/><t>d</t></r>",
        "a\tb\nc\u2011d"
    )]
    [InlineData(
        "<r><instrText>PAGE</instrText></r><r><t>7</t></r><hyperlink><r><t> here</t></r></hyperlink>",
        "7 here"
    )]
    [InlineData("<sdt><sdtPr><alias val='name'/></sdtPr><sdtContent><r><t>Chosen</t></r></sdtContent></sdt>", "Chosen")]
    [InlineData("<r><t>re</t></r><del><r><delText>old</delText></r></del><ins><r><t>new</t></r></ins>", "renew\told ")]
    [InlineData("<oMath><f><num><r><t>3</t></r></num><den><r><t>4</t></r></den></f></oMath>", "3/4")]
    [InlineData("<r><ruby><rt><r><t>やま</t></r></rt><rubyBase><r><t>山</t></r></rubyBase></ruby></r>", "山 (やま)")]
    [InlineData(
        "<r><ruby><rt><t>とう</t></rt><rubyBase><t>東</t></rubyBase></ruby></r>"
            + "<r><ruby><rt><t>きょう</t></rt><rubyBase><t>京</t></rubyBase></ruby></r><r><t>へ</t></r>",
        "東京へ (とう きょう)"
    )]
    [InlineData("<r><t>5 </t><sym font='Symbol' char='F06D'/><t>g</t><sym font='Wingdings' char='00FC'/></r>", "5 μg✓")]
    [InlineData("<r><rPr><rFonts ascii='Symbol'/></rPr><t>a\uF062</t></r><r><t>-helix</t></r>", "αβ-helix")]
    [InlineData("<r><rPr><rPrChange><rPr><rFonts ascii='Symbol'/></rPr></rPrChange></rPr><t>plain</t></r>", "plain")]
    [InlineData(
        "<fldChar fldCharType='begin'/><instrText>SYMBOL 109 \\f </instrText><instrText>\"Symbol\"</instrText>"
            + "<fldChar fldCharType='end'/><r><t>g</t></r>",
        "μg"
    )]
    [InlineData("<fldSimple instr='SYMBOL 97 \\f Symbol'><r><t>α</t></r></fldSimple>", "α")]
    [InlineData(
        "<oMathPara><oMathParaPr><jc/></oMathParaPr><oMath><t>a=1</t></oMath><oMath><t>b=2</t></oMath></oMathPara>",
        "a=1\nb=2"
    )]
    [InlineData(
        "<oMath><t>a=1</t></oMath><oMath><eqArr><e><t>b=2</t></e><e><t>c=3</t></e></eqArr></oMath>",
        "a=1 b=2\nc=3"
    )]
    [InlineData(
        "<oMath><d><dPr><begChr val='['/></dPr><e><m><mr><e><t>1</t></e><e><t>2</t></e></mr></m></e></d></oMath>",
        "[1 2)"
    )]
    [InlineData("<r><fldChar><ffData><checkBox><default val='0'/><checked/></checkBox></ffData></fldChar></r>", "|X|")]
    [InlineData(
        "<r><ffData><ddList><result val='1'/><listEntry val='No'/><listEntry val='Yes'/></ddList></ffData></r>",
        "Yes"
    )]
    [InlineData(
        "<r><mc:AlternateContent><mc:Choice><symEx/></mc:Choice><mc:Fallback><t>🌾</t>"
            + "</mc:Fallback></mc:AlternateContent></r>",
        "🌾"
    )]
    public void A_paragraph_reads_as_it_shows(string runs, string expected) =>
        Assert.Equal(expected + "\n", Word($"<p>{runs}</p>").Text());

    [Theory]
    [InlineData("drop", "Harvest\n")]
    [InlineData("margin", "Harvest\n")]
    [InlineData("none", "H\narvest\n")]
    public void A_drop_cap_starts_its_word(string kind, string expected) =>
        Assert.Equal(
            expected,
            Word($"<p><pPr><framePr dropCap='{kind}'/></pPr><r><t>H</t></r></p>{Paragraph("arvest")}").Text()
        );

    [Fact]
    public void A_character_style_may_have_a_font_of_symbols() =>
        Assert.Equal(
            "Ω\n",
            Word("<p><r><rPr><rStyle val='Greek'/></rPr><t>W</t></r></p>")
                .Related(
                    "styles",
                    "word/styles.xml",
                    "<style type='character' styleId='Greek'><rPr><rFonts ascii='Symbol'/></rPr></style>"
                )
                .Text()
        );

    [Theory]
    [InlineData("text/html", "Before Grüße After")]
    [InlineData("text/plain", "Before Gr&uuml;&szlig;e<br> After")]
    public void An_imported_part_is_read_in_its_place_and_as_its_content_type_says(string type, string expected)
    {
        var file = Build.Zip(
            ("[Content_Types].xml", $"<Types><Default Extension='dat' ContentType='{type}'/></Types>"),
            (
                "word/_rels/document.xml.rels",
                "<Relationships><Relationship Id='c' Type='x/aFChunk' Target='c.dat'/></Relationships>"
            ),
            ("word/document.xml", $"<body>{Paragraph("Before")}<altChunk r:id='c'/>{Paragraph("After")}</body>"),
            ("word/c.dat", "Gr&uuml;&szlig;e<br>")
        );

        Assert.Equal(expected, Raw.Words(file));
    }

    [Fact]
    public void A_table_has_a_tab_before_each_cell() =>
        Assert.Equal(
            "\tOats\n\tRye\n\n\n",
            Word($"<tbl><tr><tc>{Paragraph("Oats")}</tc><tc>{Paragraph("Rye")}</tc></tr></tbl>").Text()
        );

    [Fact]
    public void A_text_box_comes_once_and_after_its_paragraph()
    {
        var box = $"<txbxContent>{Paragraph("Boxed")}</txbxContent>";
        var drawing =
            $"<mc:AlternateContent><mc:Choice>{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback></mc:AlternateContent>";

        Assert.Equal("Harvest\nBoxed\n", Word($"<p><r><t>Har</t>{drawing}<t>vest</t></r></p>").Text());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Headers_come_first_and_footers_last_in_strict_documents_too(bool strict)
    {
        var section =
            "<sectPr><headerReference type='default' r:id='word/h1.xml'/>"
            + "<headerReference type='first' r:id='word/h2.xml'/>"
            + "<footerReference type='default' r:id='word/f.xml'/></sectPr>";
        var document = Word(Paragraph("Body") + section, strict)
            .Related("header", "word/h1.xml", Paragraph("Running"))
            .Related("header", "word/h2.xml", Paragraph("Cover"))
            .Related("footer", "word/f.xml", Paragraph("Foot"));

        Assert.Equal("Cover\nRunning\nBody\nFoot\n", document.Text());
    }

    [Fact]
    public void Notes_and_comments_follow_their_paragraph()
    {
        var footnotes = $"<footnote id='1'>{Paragraph("One")}</footnote><footnote id='2'>{Paragraph("Two")}</footnote>";
        var document = Word(
                "<p><commentRangeStart id='0'/><r><t>Rye</t><footnoteReference id='2'/><endnoteReference id='1'/>"
                    + "<footnoteReference id='1'/><commentReference id='0'/></r></p>"
            )
            .Related("footnotes", "word/f.xml", footnotes)
            .Related("endnotes", "word/e.xml", $"<endnote id='1'>{Paragraph("End")}</endnote>")
            .Related("comments", "word/c.xml", $"<comment id='0' author='Editor'>{Paragraph("Check")}</comment>");

        Assert.Equal(
            "Rye[footnoteRef:2][endnoteRef:1][footnoteRef:1]\tComment by Editor: "
                + "Check [2: Two]  [1: End]  [1: One] \n\n",
            document.Text()
        );
    }

    [Fact]
    public void Lists_count_restart_and_continue()
    {
        static string Item(int list, int level) =>
            $"<p><pPr><numPr><ilvl val='{level}'/><numId val='{list}'/></numPr></pPr></p>";
        static string Level(int level, string format, string label) =>
            $"<lvl ilvl='{level}'><start val='1'/><numFmt val='{format}'/><lvlText val='{label}'/></lvl>";
        var numbering =
            $"<abstractNum abstractNumId='0'>{Level(0, "upperRoman", "%1.")}{Level(1, "lowerLetter", "%1.%2)")}"
            + $"{Level(2, "bullet", "o")}</abstractNum><num numId='1'><abstractNumId val='0'/></num>"
            + "<num numId='2'><abstractNumId val='0'/><lvlOverride ilvl='0'>"
            + "<startOverride val='9'/></lvlOverride></num>";
        var document = Word(
            Item(1, 0) + Item(1, 1) + Item(1, 1) + Item(1, 2) + Item(1, 0) + Item(1, 1) + Item(2, 0) + Item(2, 0)
        );

        Assert.Equal(
            "I. \nI.a) \nI.b) \n· \nII. \nII.a) \nIX. \nX. \n",
            document.Related("numbering", "word/n.xml", numbering).Text()
        );
    }

    [Fact]
    public void Diagrams_and_charts_give_their_labels_and_values_but_not_their_workbook()
    {
        var document = Word(Paragraph("Body"))
            .Related(
                "chart",
                "word/chart.xml",
                $"<title>{Paragraph("Yield")}</title><f>A1</f><pt><v>Rye</v></pt><pt><v>4</v></pt>"
            )
            .Related("diagramData", "word/data.xml", $"<pt><t>{Paragraph("Sow")}</t></pt>")
            .File("word/source.rtf", @"{\rtf1 Source}")
            .Link("package", "word/source.rtf", "word/chart.xml");

        Assert.Equal("Body\nSow\nYield\nRye\t4\t", document.Text());
    }

    [Fact]
    public void A_chart_of_the_newer_kind_gives_its_points()
    {
        var chart =
            "<cx:chartSpace xmlns:cx='http://schemas.microsoft.com/office/drawing/2014/chartex'><cx:pt>Rye</cx:pt></cx:chartSpace>";

        Assert.Equal("Rye\t", Word("").File("word/chart.xml", chart).Link("chartEx", "word/chart.xml").Text());
    }

    [Theory]
    [InlineData("<p/>", "\nKind regards\n")]
    [InlineData("<p><r><t>Letter</t></r></p>", "Letter\n")]
    public void Building_blocks_are_read_when_they_are_all_that_a_template_holds(string body, string expected)
    {
        static string Block(string gallery, string text) =>
            $"<docPart><docPartPr><gallery val='{gallery}'/></docPartPr>"
            + $"<docPartBody>{Paragraph(text)}</docPartBody></docPart>";
        var blocks = Block("placeholder", "Click here") + Block("autoTxt", "Kind regards");

        Assert.Equal(expected, Word(body).Related("glossaryDocument", "word/glossary/document.xml", blocks).Text());
    }

    [Fact]
    public void Endless_nesting_gives_the_text_before_it()
    {
        var nesting = string.Concat(Enumerable.Repeat("<p><txbxContent>", 50_000));

        Assert.Equal("Before", Word(Paragraph("Before") + nesting).Text().Trim());
    }
}
