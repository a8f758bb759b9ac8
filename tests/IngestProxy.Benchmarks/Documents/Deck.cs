using static IngestProxy.Benchmarks.Documents.OfficePackage;
using static IngestProxy.Benchmarks.Documents.Prose;

namespace IngestProxy.Benchmarks.Documents;

/// <summary>
/// Slides of bullets, tables, boxes and pictures, with speaker's notes, on a master with the usual eleven layouts.
/// </summary>
internal sealed class Deck(Prose prose)
{
    private const string Main = "ppt/presentation.xml";
    private const string Master = "ppt/slideMasters/slideMaster1.xml";
    private const string NotesMaster = "ppt/notesMasters/notesMaster1.xml";
    private const string Namespaces =
        $"xmlns:a=\"{Drawing}\" xmlns:r=\"{Relationships}\" xmlns:p=\"{Schemas}/presentationml/2006/main\"";
    private const string Title = "<p:ph type=\"title\"/>",
        Body = "<p:ph type=\"body\" idx=\"1\"/>";
    private const string Footer = "<p:ph type=\"ftr\" idx=\"11\"/>";
    private const string Colours = """
        <p:clrMap bg1="lt1" tx1="dk1" bg2="lt2" tx2="dk2" accent1="accent1" accent2="accent2" accent3="accent3" accent4="accent4"
         accent5="accent5" accent6="accent6" hlink="hlink" folHlink="folHlink"/>
        """;

    private readonly OfficePackage _package = new(prose);
    private int _shapes = 1;

    public static byte[] Write(Prose prose, int slides) => new Deck(prose).Write(slides);

    private byte[] Write(int slides)
    {
        var levels = Repeat(9, level =>
            $"""
                <a:lvl{level}pPr marL="{level
                    * 228600}" algn="l" defTabSz="914400"><a:spcBef><a:spcPts val="500"/></a:spcBef>
                <a:defRPr sz="1800" kern="1200"><a:solidFill><a:schemeClr val="tx1"/></a:solidFill><a:latin typeface="+mn-lt"/></a:defRPr>
                </a:lvl{level}pPr>
                """
        );
        var layouts = Repeat(11, layout =>
            $"""<p:sldLayoutId id="{2147483648 + layout}" r:id="{AddLayout(layout)}"/>"""
        );
        var master = AddPart(
            Main,
            "slideMaster",
            Master,
            "sldMaster",
            Prompts(),
            $"""
            {Colours}<p:sldLayoutIdLst>{layouts}</p:sldLayoutIdLst>
            <p:txStyles><p:titleStyle/><p:bodyStyle>{levels}</p:bodyStyle><p:otherStyle>{levels}</p:otherStyle></p:txStyles>
            """
        );
        var notesMaster = AddPart(
            Main,
            "notesMaster",
            NotesMaster,
            "notesMaster",
            Prompts(),
            $"{Colours}<p:notesStyle>{levels}</p:notesStyle>"
        );
        _package.AddTheme(Master, "ppt/theme/theme1.xml");
        _package.AddTheme(NotesMaster, "ppt/theme/theme2.xml");
        var footer = prose.Heading();
        _package.Add(
            "",
            "officeDocument",
            Main,
            "presentationml.presentation.main",
            $"""
            <p:presentation {Namespaces}><p:sldMasterIdLst><p:sldMasterId id="2147483648" r:id="{master}"/></p:sldMasterIdLst>
            <p:notesMasterIdLst><p:notesMasterId r:id="{notesMaster}"/></p:notesMasterIdLst>
            <p:sldIdLst>{Repeat(slides, slide =>
                $"<p:sldId id=\"{255 + slide}\" r:id=\"{AddSlide(slide, footer)}\"/>"
            )}</p:sldIdLst>
            <p:sldSz cx="12192000" cy="6858000"/><p:notesSz cx="6858000" cy="9144000"/>
            <p:defaultTextStyle>{levels}</p:defaultTextStyle></p:presentation>
            """
        );
        return _package.Finish("Microsoft Office PowerPoint");
    }

    private string AddLayout(int number)
    {
        var name = $"ppt/slideLayouts/slideLayout{number}.xml";
        _package.Link(name, "slideMaster", Master);
        return AddPart(Master, "slideLayout", name, "sldLayout", Prompts());
    }

    private string AddSlide(int number, string footer)
    {
        var name = $"ppt/slides/slide{number}.xml";
        var notes = $"ppt/notesSlides/notesSlide{number}.xml";
        _package.Link(name, "slideLayout", $"ppt/slideLayouts/slideLayout{prose.Between(1, 4)}.xml");
        if (number % 2 == 0)
        {
            AddPart(name, "notesSlide", notes, "notes", Shape(Body, Paragraph(prose.Paragraph())));
            _package.Link(notes, "notesMaster", NotesMaster);
            _package.Link(notes, "slide", name);
        }

        var content = (number % 7) switch
        {
            3 => Table(),
            5 => Repeat(prose.Between(5, 12), _ => Shape("", Paragraph(prose.Noun()))),
            6 => Picture(name) + Shape("", Paragraph(prose.Line())),
            _ => Shape(Body, Repeat(prose.Between(3, 6), _ => Paragraph(prose.Line()))),
        };
        return AddPart(
            Main,
            "slide",
            name,
            "sld",
            Shape(Title, Paragraph(prose.Heading())) + content + Shape(Footer, Paragraph(footer))
        );
    }

    private string AddPart(string from, string kind, string name, string root, string shapes, string rest = "") =>
        _package.Add(
            from,
            kind,
            name,
            $"presentationml.{kind}",
            $"""
            <p:{root} {Namespaces}><p:cSld><p:spTree><p:nvGrpSpPr><p:cNvPr id="1" name=""/><p:cNvGrpSpPr/><p:nvPr/></p:nvGrpSpPr>
            <p:grpSpPr><a:xfrm>{Place()}</a:xfrm></p:grpSpPr>{shapes}</p:spTree></p:cSld>{rest}</p:{root}>
            """
        );

    private string Prompts() =>
        Shape(Title, Paragraph("Click to edit the title"))
        + Shape(Body, Repeat(5, level => Paragraph($"Text of level {level}")))
        + Shape(Footer, "<a:p/>");

    private string Shape(string placeholder, string paragraphs) =>
        $"""
            <p:sp><p:nvSpPr>{Identity()}<p:cNvSpPr><a:spLocks noGrp="1"/></p:cNvSpPr><p:nvPr>{placeholder}</p:nvPr></p:nvSpPr>
            <p:spPr><a:xfrm>{Place()}</a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></p:spPr>
            <p:txBody><a:bodyPr><a:normAutofit/></a:bodyPr><a:lstStyle/>{paragraphs}</p:txBody></p:sp>
            """;

    private string Paragraph(string text)
    {
        var runs = text.Split(' ')
            .Chunk(prose.Between(4, 16))
            .Select(words =>
                $"""
                    <a:r><a:rPr lang="en-GB" sz="2000" dirty="0"><a:solidFill><a:schemeClr val="tx1"/></a:solidFill></a:rPr>
                    <a:t>{string.Join(' ', words)} </a:t></a:r>
                    """
            );
        return $"""<a:p>{string.Concat(runs)}<a:endParaRPr lang="en-GB" dirty="0"/></a:p>""";
    }

    private string Table()
    {
        string Cell(string text) =>
            $"<a:tc><a:txBody><a:bodyPr/><a:lstStyle/>{Paragraph(text)}</a:txBody><a:tcPr/></a:tc>";
        string Row(int _) =>
            $"""<a:tr h="370840">{Cell(prose.Name())}{Cell(prose.Noun())}{Cell(prose.Amount())}</a:tr>""";
        return $"""
            <p:graphicFrame><p:nvGraphicFramePr>{Identity()}<p:cNvGraphicFramePr/><p:nvPr/></p:nvGraphicFramePr><p:xfrm>{Place()}</p:xfrm>
            <a:graphic><a:graphicData uri="{Schemas}/drawingml/2006/table"><a:tbl><a:tblPr firstRow="1"/>
            <a:tblGrid>{Repeat(3, _ => "<a:gridCol w=\"2700000\"/>")}</a:tblGrid>{Repeat(
                prose.Between(4, 8),
                Row
            )}</a:tbl>
            </a:graphicData></a:graphic></p:graphicFrame>
            """;
    }

    private string Picture(string slide) =>
        $"""
            <p:pic><p:nvPicPr>{Identity()}<p:cNvPicPr/><p:nvPr/></p:nvPicPr><p:blipFill><a:blip r:embed="{_package.AddPicture(
                slide
            )}"/>
            <a:stretch><a:fillRect/></a:stretch></p:blipFill><p:spPr><a:xfrm>{Place()}</a:xfrm><a:prstGeom prst="rect"/></p:spPr></p:pic>
            """;

    private string Identity() =>
        $"""
            <p:cNvPr id="{++_shapes}" name="Shape {_shapes}"><a:extLst><a:ext uri="{"{FF2B5EF4-FFF2-40B4-BE49-F238E27FC236}"}">
            <a16:creationId xmlns:a16="http://schemas.microsoft.com/office/drawing/2014/main" id="{prose.Hex()}"/></a:ext></a:extLst></p:cNvPr>
            """;

    private string Place() =>
        $"""<a:off x="{prose.Between(0, 4_000_000)}" y="{prose.Between(0, 4_000_000)}"/><a:ext cx="8100000" cy="2400000"/>""";
}
