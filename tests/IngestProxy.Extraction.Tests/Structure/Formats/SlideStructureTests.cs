using IngestProxy.Extraction.Tests.Formats.Ooxml;

namespace IngestProxy.Extraction.Tests.Structure.Formats;

public sealed class SlideStructureTests
{
    private const string Slide = "ppt/slides/a.xml",
        Layout = "ppt/layouts/a.xml",
        Master = "ppt/masters/a.xml";
    private const string LayoutShapes = "<sp><ph idx='2'/><lstStyle><lvl1pPr><buNone/></lvl1pPr></lstStyle></sp>";

    private const string MasterShapes =
        "<spTree><sp><p><r><t>Logo</t></r></p></sp></spTree><bodyStyle><lvl1pPr><buChar/></lvl1pPr></bodyStyle>";

    [Theory]
    [InlineData("<ph idx='1'/>", "", "- a\n- b")]
    [InlineData("<ph idx='2'/>", "", "a\n\nb")]
    [InlineData("<ph idx='1'/>", "<buNone/>", "a\n\nb")]
    [InlineData("", "", "a\n\nb")]
    [InlineData("", "<buAutoNum type='arabicParenR' startAt='3'/>", "3) a\n4) b")]
    [InlineData("<ph type='ftr'/>", "", "")]
    public void A_bullet_is_that_of_the_paragraph_the_layout_or_the_master(string role, string bullet, string markdown)
    {
        var paragraphs = $"<p><pPr>{bullet}</pPr><r><t>a</t></r></p><p><pPr>{bullet}</pPr><r><t>b</t></r></p>";

        Assert.Equal(markdown, Of($"<spTree><sp>{role}{paragraphs}</sp></spTree>"));
    }

    [Theory]
    [InlineData("<sp><ph type='title'/><p><r><t>Fees</t></r></p></sp>", "# Fees")]
    [InlineData("<sp><ph type='title'/><p/></sp>", "# Named")]
    public void The_title_or_else_the_name_comes_first(string title, string heading) =>
        Assert.Equal(
            $"{heading}\n\nA buoy",
            Of($"<cSld name='Named'><spTree><pic><cNvPr descr='A buoy'/></pic>{title}</spTree></cSld>")
        );

    private static string Of(string slide) =>
        Structured.Markdown(
            new Package("ppt/presentation.xml", "openxmlformats-officedocument.presentationml.presentation.main+xml")
                .Xml("ppt/presentation.xml", $"<sldIdLst><sldId r:id='{Slide}'/></sldIdLst>")
                .Related("slide", Slide, slide)
                .Related("slideLayout", Layout, LayoutShapes, Slide)
                .Related("slideMaster", Master, MasterShapes, Layout)
                .ToBytes()
        );
}
