using static IngestProxy.Benchmarks.Documents.OfficePackage;
using static IngestProxy.Benchmarks.Documents.Prose;

namespace IngestProxy.Benchmarks.Documents;

/// <summary>
/// A report that has been edited: its paragraphs are cut into many runs, between lists, tables, notes and pictures.
/// </summary>
internal sealed class WordReport(Prose prose)
{
    private const string Main = "word/document.xml";
    private const string Namespaces = $"""
        xmlns:w="{Schemas}/wordprocessingml/2006/main" xmlns:r="{Relationships}" xmlns:mc="{Schemas}/markup-compatibility/2006"
         xmlns:wp="{Schemas}/drawingml/2006/wordprocessingDrawing" xmlns:w14="http://schemas.microsoft.com/office/word/2010/wordml"
         mc:Ignorable="w14"
        """;

    private readonly OfficePackage _package = new(prose);
    private readonly string[] _edits = [.. Enumerable.Range(0, 40).Select(_ => prose.Hex())];
    private int _notes;

    public static byte[] Write(Prose prose, int pages) => new WordReport(prose).Write(pages);

    private byte[] Write(int pages)
    {
        var body = Paragraph("Title", Run(prose.Heading())) + Repeat(pages, Page);
        var header = AddPart("header", "hdr", Paragraph("Header", Run(prose.Heading())));
        var footer = AddPart(
            "footer",
            "ftr",
            Paragraph("Footer", $"""{Run("Page ")}<w:fldSimple w:instr="PAGE">{Run("1")}</w:fldSimple>""")
        );
        AddPart(
            "footnotes",
            "footnotes",
            Repeat(_notes, id =>
                $"""<w:footnote w:id="{id}">{Paragraph("Normal", Run(prose.Sentence()))}</w:footnote>"""
            )
        );
        AddPart("styles", "styles", Styles());
        AddPart("numbering", "numbering", Numbering());
        AddPart(
            "settings",
            "settings",
            $"""<w:rsids>{string.Concat(_edits.Select(edit => $"<w:rsid w:val=\"{edit}\"/>"))}</w:rsids>"""
        );
        AddPart(
            "fontTable",
            "fonts",
            Repeat(6, _ => $"""<w:font w:name="{prose.Name()}"><w:family w:val="swiss"/></w:font>""")
        );
        _package.AddTheme(Main, "word/theme/theme1.xml");
        _package.Add(
            "",
            "officeDocument",
            Main,
            "wordprocessingml.document.main",
            $"""
            <w:document {Namespaces}><w:body>{body}<w:sectPr><w:headerReference w:type="default" r:id="{header}"/>
            <w:footerReference w:type="default" r:id="{footer}"/><w:pgSz w:w="11906" w:h="16838"/></w:sectPr></w:body></w:document>
            """
        );
        return _package.Finish("Microsoft Office Word");
    }

    private string AddPart(string kind, string root, string content) =>
        _package.Add(
            Main,
            kind,
            $"word/{kind}.xml",
            $"wordprocessingml.{kind}",
            $"<w:{root} {Namespaces}>{content}</w:{root}>"
        );

    private string Page(int page)
    {
        var heading =
            $"""<w:bookmarkStart w:id="{page}" w:name="_Toc{page}"/>{Run(prose.Heading())}<w:bookmarkEnd w:id="{page}"/>""";
        var list = $"""<w:numPr><w:ilvl w:val="0"/><w:numId w:val="{prose.Between(1, 2)}"/></w:numPr>""";
        return Paragraph(page % 4 == 1 ? "Heading1" : "Heading2", heading)
            + Repeat(prose.Between(3, 5), _ => Paragraph("Normal", Runs(prose.Paragraph())))
            + (
                page % 2 == 0
                    ? Table()
                    : Repeat(prose.Between(3, 6), _ => Paragraph("ListParagraph", Runs(prose.Line()), list))
            )
            + (page % 10 == 3 ? Paragraph("Normal", Picture(page)) : "");
    }

    private string Paragraph(string style, string runs, string properties = "") =>
        $"""
            <w:p w14:paraId="{prose.Hex()}" w14:textId="77777777" w:rsidR="{Edit()}" w:rsidRDefault="{Edit()}"><w:pPr>
            <w:pStyle w:val="{style}"/>{properties}<w:spacing w:after="120"/><w:rPr><w:lang w:val="en-GB"/></w:rPr></w:pPr>{runs}</w:p>
            """;

    private string Runs(string text) =>
        string.Concat(
            text.Split(' ')
                .Chunk(prose.Between(4, 24))
                .Select(words =>
                {
                    var run = Run(
                        string.Join(' ', words) + " ",
                        prose.OneIn(8) ? "<w:b/><w:bCs/>"
                            : prose.OneIn(8) ? "<w:i/><w:iCs/>"
                            : ""
                    );
                    return prose.Random.Next(60) switch
                    {
                        0 =>
                            $"""<w:hyperlink r:id="{_package.Link(Main, "hyperlink", $"https://example.com/{prose.Noun()}")}">{run}</w:hyperlink>""",
                        1 => $"""{run}<w:r><w:footnoteReference w:id="{++_notes}"/></w:r>""",
                        < 6 => $"""<w:proofErr w:type="spellStart"/>{run}<w:proofErr w:type="spellEnd"/>""",
                        _ => run,
                    };
                })
        );

    private string Run(string text, string properties = "") =>
        $"""
            <w:r w:rsidRPr="{Edit()}"><w:rPr><w:rFonts w:cstheme="minorHAnsi"/>{properties}<w:lang w:val="en-GB"/></w:rPr>
            <w:t xml:space="preserve">{text}</w:t></w:r>
            """;

    private string Table()
    {
        string Cell(string text) =>
            $"""<w:tc><w:tcPr><w:tcW w:w="2250" w:type="dxa"/></w:tcPr>{Paragraph("Normal", Run(text))}</w:tc>""";
        string Row(int _) =>
            $"<w:tr>{Cell(prose.Person())}{Cell(prose.Noun())}{Cell($"{prose.Date():d MMM yyyy}")}{Cell(prose.Amount())}</w:tr>";
        return $"""
            <w:tbl><w:tblPr><w:tblW w:w="0" w:type="auto"/><w:tblLook w:val="04A0"/></w:tblPr>
            <w:tblGrid>{Repeat(4, _ => "<w:gridCol w:w=\"2250\"/>")}</w:tblGrid>{Repeat(
                prose.Between(4, 10),
                Row
            )}</w:tbl>
            """;
    }

    private string Picture(int id) =>
        $"""
            <w:r><w:drawing><wp:inline><wp:extent cx="3600000" cy="2700000"/><wp:docPr id="{id}" name="Picture {id}"/>
            <a:graphic xmlns:a="{Drawing}"><a:graphicData uri="{Schemas}/drawingml/2006/picture">
            <pic:pic xmlns:pic="{Schemas}/drawingml/2006/picture"><pic:nvPicPr><pic:cNvPr id="{id}" name="Picture {id}"/><pic:cNvPicPr/>
            </pic:nvPicPr><pic:blipFill><a:blip r:embed="{_package.AddPicture(
                Main
            )}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>
            <pic:spPr><a:prstGeom prst="rect"/></pic:spPr></pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>
            """;

    // Word lists its 376 built-in styles in every file.
    private string Styles()
    {
        string[] used = ["Normal", "Title", "Heading1", "Heading2", "ListParagraph", "Header", "Footer"];
        var latent = Repeat(376, style =>
            $"""<w:lsdException w:name="{prose.Name()} {style % 9}" w:semiHidden="1" w:uiPriority="{style % 70}"/>"""
        );
        var styles = used.Concat(Enumerable.Range(1, 18).Select(style => $"Custom{style}"))
            .Select(name =>
                $"""
                    <w:style w:type="paragraph" w:styleId="{name}"><w:name w:val="{name}"/><w:qFormat/><w:rsid w:val="{Edit()}"/>
                    <w:pPr><w:spacing w:before="{prose.Between(0, 6) * 40}" w:line="259" w:lineRule="auto"/></w:pPr>
                    <w:rPr><w:rFonts w:asciiTheme="minorHAnsi" w:hAnsiTheme="minorHAnsi"/>
                    <w:sz w:val="{(name == "Normal" ? 22 : 26)}"/></w:rPr></w:style>
                    """
            );
        return $"""<w:latentStyles w:defUIPriority="99" w:count="376">{latent}</w:latentStyles>{string.Concat(styles)}""";
    }

    private static string Numbering()
    {
        static string Levels(bool bullets) =>
            Repeat(9, level =>
                $"""
                    <w:lvl w:ilvl="{level
                        - 1}"><w:start w:val="1"/><w:numFmt w:val="{(bullets ? "bullet" : "decimal")}"/>
                    <w:lvlText w:val="{(
                        bullets ? "•" : $"%{level}."
                    )}"/><w:pPr><w:ind w:left="{level * 720}" w:hanging="360"/></w:pPr></w:lvl>
                    """
            );
        return Repeat(2, id =>
                $"""<w:abstractNum w:abstractNumId="{id - 1}">{Levels(bullets: id == 1)}</w:abstractNum>"""
            ) + Repeat(2, id => $"""<w:num w:numId="{id}"><w:abstractNumId w:val="{id - 1}"/></w:num>""");
    }

    private string Edit() => _edits[prose.Random.Next(_edits.Length)];
}
