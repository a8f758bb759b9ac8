using IngestProxy.Extraction.Tests.Containers;
using static IngestProxy.Extraction.Tests.Formats.Ooxml.Package;

namespace IngestProxy.Extraction.Tests.Formats.Ooxml;

public sealed class PowerPointTests
{
    private const string First = "ppt/slides/slide2.xml",
        Second = "ppt/slides/slide1.xml";

    [Fact]
    public void Slides_come_in_the_order_of_the_show_and_are_counted()
    {
        var result = Reader.Read(Presentation(Shape("One"), Shape("Two")).ToBytes());

        Assert.Equal(("One\n\n\nTwo\n\n\n", 2), (result.Text, result.Pages));
    }

    [Fact]
    public void Groups_and_tables_give_their_text()
    {
        var table = $"<tbl><tr><tc>{Paragraph("Oats")}{Paragraph("Rye")}</tc><tc>{Paragraph("4")}</tc></tr></tbl>";

        Assert.Equal(
            "Inner\n\n\n\tOats\nRye\t4\n\n\n\n",
            Presentation($"<grpSp><grpSp>{Shape("Inner")}</grpSp></grpSp>", table).Text()
        );
    }

    [Fact]
    public void Layouts_and_masters_give_their_own_text_on_each_slide_but_not_their_prompts()
    {
        var show = Presentation(Shape("One"), Shape("Two"))
            .Related("slideLayout", "ppt/layout.xml", Tree(Shape("Click to edit", "<ph/>") + Shape("Layout")), First)
            .Link("slideLayout", "ppt/layout.xml", Second)
            .Related("slideMaster", "ppt/master.xml", Tree(Shape("Master")), "ppt/layout.xml");

        Assert.Equal("One\n\nLayout\n\nMaster\nTwo\n\nLayout\n\nMaster\n", show.Text());
    }

    [Fact]
    public void Notes_and_both_kinds_of_comment_follow_their_slide()
    {
        var thread =
            $"<cm authorId='{{A}}'><replyLst><reply authorId='0'>"
            + $"<txBody>{Paragraph("Done")}</txBody></reply></replyLst>"
            + $"<txBody>{Paragraph("Shorten")}</txBody></cm>";
        var show = Presentation(Shape("One"), "")
            .Related("notesSlide", "ppt/notes.xml", Tree(Shape("Speak up", "<ph/>")), First)
            .Related("comments", "ppt/classic.xml", "<cm authorId='0'><text>Check</text></cm>", First)
            .Related("comments", "ppt/threaded.xml", thread, Second)
            .Related("commentAuthors", "ppt/commentAuthors.xml", "<cmAuthor id='0' name='Editor' initials='E'/>")
            .Related("authors", "ppt/authors.xml", "<author id='{A}' name='Reviewer'/>");

        Assert.Equal(
            "One\n\n\nSpeak up\n\nEditor (E) - Check\n\n\nEditor (E) - Done\nReviewer - Shorten\n",
            show.Text()
        );
    }

    [Fact]
    public void Slides_are_found_when_their_list_is_lost()
    {
        var slides = Build.Zip(
            new[] { 10, 1, 2 }.Select(number => ($"ppt/slides/slide{number}.xml", (object)Tree(Shape($"{number}"))))
        );

        Assert.Equal("1\n\n\n2\n\n\n10\n\n\n", Reader.Read(slides).Text);
    }

    private static string Shape(string text, string placeholder = "") =>
        $"<sp><nvPr>{placeholder}</nvPr><txBody>{Paragraph(text)}</txBody></sp>";

    private static string Tree(string shapes) => $"<spTree>{shapes}</spTree>";

    private static Package Presentation(string first, string second) =>
        new Package("ppt/presentation.xml", "ms-powerpoint.slideshow.macroEnabled.main+xml")
            .Xml(
                "ppt/presentation.xml",
                $"<sldIdLst><sldId id='256' r:id='{First}'/><sldId id='257' r:id='{Second}'/></sldIdLst>"
            )
            .Related("slide", First, Tree(first))
            .Related("slide", Second, Tree(second));
}
