using System.Text;
using IngestProxy.Extraction.Tests.Containers;

namespace IngestProxy.Extraction.Tests.Structure.Formats;

public sealed class ContainerStructureTests
{
    [Fact]
    public void A_mail_gives_its_subject_shown_headers_body_and_attachments() =>
        Assert.Equal(
            "# Fees\n\nFrom: ann@example.org\n\nSee below.\n\n# fees.csv\n\n| a | b |\n| --- | --- |",
            Structured.Markdown(
                """
                From: ann@example.org
                Subject: Fees
                Message-ID: <1@example.org>
                Content-Type: multipart/mixed; boundary=x

                --x
                Content-Type: text/html

                <table><tr><td><nav>menu</nav><p>See below.<div hidden>never closed
                --x
                Content-Type: text/plain; charset=utf-8; name=fees.csv

                a,b
                --x--
                """
            )
        );

    [Fact]
    public void An_outlook_message_gives_the_same() =>
        Assert.Equal(
            "# Fees\n\nFrom: Ann\n\nOne.\n\nTwo.",
            Structured.Markdown(
                Build.Ole(
                    ("__properties_version1.0", new byte[32]),
                    ("__substg1.0_0037001F", Encoding.Unicode.GetBytes("Fees")),
                    ("__substg1.0_0C1A001F", Encoding.Unicode.GetBytes("Ann")),
                    ("__substg1.0_1000001F", Encoding.Unicode.GetBytes("One.\r\n\r\nTwo."))
                )
            )
        );

    [Fact]
    public void An_archive_names_each_file_once() =>
        Assert.Equal(
            "# a.txt\n\none\n\n# b.md\n\n## two",
            Structured.Markdown(Build.Zip(("a.txt", "one"), ("b.md", "# two")))
        );

    [Fact]
    public void A_book_gives_its_pages_and_not_its_styles() =>
        Assert.Equal(
            "# One",
            Structured.Markdown(
                Build.Zip(
                    ("mimetype", "application/epub+zip"),
                    ("META-INF/container.xml", "<container><rootfile full-path='book.opf'/></container>"),
                    ("a.xhtml", "<html><body><a id='top'/><h1>One</h1></body></html>"),
                    ("a.css", "h1 { color: red }"),
                    (
                        "book.opf",
                        """
                        <package><manifest><item id='a' href='a.xhtml'/>
                        <item id='s' href='a.css' media-type='text/css'/></manifest>
                        <spine><itemref idref='a'/></spine></package>
                        """
                    )
                )
            )
        );
}
