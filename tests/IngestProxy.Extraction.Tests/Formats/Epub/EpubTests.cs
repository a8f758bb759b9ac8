using IngestProxy.Extraction.Tests.Containers;

namespace IngestProxy.Extraction.Tests.Formats.Epub;

public sealed class EpubTests
{
    [Fact]
    public void A_book_is_read_in_the_order_of_its_spine_and_keeps_its_own_title()
    {
        var result = Reader.Read(Book(encrypted: "OPS/font.otf"));

        Assert.Equal(["lighthouse", "second"], result.Text.Split('\n', StringSplitOptions.RemoveEmptyEntries));
        Assert.Equal(("Book", "one"), (result.Metadata[Field.Title], result.Metadata[Field.Author]));
    }

    [Fact]
    public void A_book_under_rights_management_says_that_it_is_locked() =>
        Assert.Equal(
            ExtractionFailure.Locked,
            Assert.Throws<ExtractionException>(() => Reader.Read(Book(encrypted: "OPS/a.xhtml"))).Failure
        );

    [Fact]
    public void A_book_that_has_lost_its_package_document_still_gives_its_pages() =>
        Assert.Equal(
            "page",
            Reader.Read(Build.Zip(("mimetype", "application/epub+zip"), ("a.html", "<p>page</p>"))).Text.Trim()
        );

    private static byte[] Book(string encrypted) =>
        Build.Zip(
            ("mimetype", "application/epub+zip"),
            ("META-INF/container.xml", """<container><rootfile full-path="OPS/book.opf"/></container>"""),
            ("META-INF/encryption.xml", $"""<encryption><CipherReference URI="{encrypted}"/></encryption>"""),
            ("OPS/font.otf", "OTTO"),
            ("OPS/a.xhtml", "<html><head><title>Chapter</title></head><body><p>second</p></body></html>"),
            ("text/z é.xml", "<html><head><title/></head><body><p>light&shy;house</p></body></html>"),
            (
                "OPS/book.opf",
                """
                <package><metadata><dc:title>Book</dc:title><dc:creator>one</dc:creator><dc:creator>two</dc:creator></metadata>
                <manifest><item id="a" href="a.xhtml" media-type="application/xhtml+xml"/>
                <item id="z" href="../text/z%20%C3%A9.xml"/></manifest>
                <spine><itemref idref="z"/><itemref idref="a"/><itemref idref="z"/></spine></package>
                """
            )
        );
}
