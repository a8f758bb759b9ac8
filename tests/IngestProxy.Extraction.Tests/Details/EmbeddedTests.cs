using System.IO.Compression;
using IngestProxy.Extraction.Tests.Containers;
using IngestProxy.Extraction.Tests.Formats.Ooxml;

namespace IngestProxy.Extraction.Tests.Details;

public sealed class EmbeddedTests
{
    private static byte[] Picture => Reader.Sample("Images/scan.png");

    [Fact]
    public void An_attached_text_without_a_name_is_a_file_and_not_the_body()
    {
        var mail = Detailed.Mail(
            "\nthe body",
            "Content-Type: text/html\nContent-Disposition: attachment\n\n<html><p>page</p>"
        );

        Assert.Equal(["|text/html|page|"], Detailed.Files(mail));
        var onlyMail = new TypeFilter(
            [
                ["message/rfc822"],
            ],
            ElasticsearchOnly: false
        );
        Assert.DoesNotContain(
            "page",
            Reader.Read(mail, new ExtractionRequest { Types = onlyMail }).Text,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_file_in_an_alternative_that_is_passed_over_is_listed()
    {
        var plain =
            "Content-Type: multipart/related; boundary=r\n\n--r\n\nplain\n--r\n"
            + $"{Detailed.Attached("logo.png", Picture)}\n--r--";
        var body =
            "Content-Type: multipart/alternative; "
            + $"boundary=a\n\n--a\n{plain}\n--a\nContent-Type: text/html\n\n<p>rich\n--a--";

        Assert.Equal(["logo.png|image/png||"], Detailed.Files(Detailed.Mail(body)));
    }

    [Fact]
    public void An_object_that_lies_too_deep_in_rtf_is_listed_too()
    {
        var rtf =
            @"{\rtf1 host{\object{\*\objdata 01050000 02000000 00000000 00000000 00000000 02000000 6869}} text}"u8.ToArray();

        Assert.Equal(
            ["|||The file lies too deep. Raise Extraction:MaxEmbeddingDepth to read it."],
            Detailed.Files(rtf, options: new() { MaxEmbeddingDepth = 0 })
        );
    }

    [Theory]
    [InlineData("object.doc", 1)]
    [InlineData("object.ppt", 1)]
    [InlineData("object.odt", 2)]
    [InlineData("note.txt.gz", 1)]
    public void Every_kind_of_host_lists_the_files_that_lie_too_deep(string sample, int count)
    {
        var files = Detailed
            .Read(Reader.Sample($"Harbour/{sample}"), options: new() { MaxEmbeddingDepth = 0 })
            .Details.Embedded;

        Assert.Equal(count, files.Count);
        Assert.All(files, file => Assert.StartsWith("The file lies too deep.", file.Error, StringComparison.Ordinal));
    }

    [Fact]
    public void Each_file_of_a_mail_is_listed_at_any_depth_with_only_its_own_text()
    {
        var mail = Detailed.Mail(
            "\nthe body",
            Detailed.Attached("a.zip", Build.Zip(("in/b.txt", "deep"), ("c.html", "<html><iframe srcdoc='framed'>"))),
            "Content-Type: text/plain; charset=utf-8; name=\"=?utf-8?q?F=C3=A4hre.txt?=\"\n\ndeclared",
            "Content-Type: message/rfc822; name=old.eml\n\nSubject: Old\n\nforwarded",
            Detailed.Attached("photo", Picture, "image/jpeg")
        );

        Assert.Equal(
            [
                "a.zip|application/zip|in/b.txt c.html|",
                "in/b.txt|text/plain|deep|",
                "c.html|text/html|framed|",
                "Fähre.txt|text/plain|declared|",
                "old.eml|message/rfc822|Subject: Old forwarded|",
                "photo|image/png||",
            ],
            Detailed.Files(mail)
        );
    }

    [Fact]
    public void A_locked_or_damaged_file_has_its_error_and_costs_its_host_nothing() =>
        Assert.Equal(
            [
                "locked.pdf|application/pdf||The PDF is locked: it needs a password.",
                "cut.pdf|application/pdf||The PDF is damaged or incomplete: its pages cannot be found.",
                "after.txt|text/plain|sound|",
            ],
            Detailed.Files(
                Build.Zip(
                    ("locked.pdf", Reader.Sample("Pdf/user-password.pdf")),
                    ("cut.pdf", "%PDF-1.4\n"),
                    ("after.txt", "sound")
                )
            )
        );

    [Theory]
    [InlineData("aes.zip", null, "it needs a password")]
    [InlineData("aes.zip", "wrong", "the password is wrong")]
    [InlineData("zipcrypto.zip", "wrong", "the password is wrong")]
    [InlineData("locked.7z", null, "it needs a password")]
    [InlineData("locked.7z", "wrong", "the password is wrong")]
    public void The_files_of_a_locked_archive_are_listed_as_locked(string sample, string? password, string cause) =>
        Assert.Equal(
            [$"a.txt|||The file is locked: {cause}.", $"c.txt|||The file is locked: {cause}."],
            Detailed.Files(Reader.Sample($"Archives/{sample}"), new ExtractionRequest { Password = password })
        );

    [Theory]
    [InlineData("locked.7z")]
    [InlineData("files.tar.xz")]
    [InlineData("aes.zip")]
    public void Every_kind_of_archive_lists_its_files(string sample)
    {
        var files = Detailed
            .Read(Reader.Sample($"Archives/{sample}"), new ExtractionRequest { Password = "sesame" })
            .Details.Embedded;

        Assert.Equal(["a.txt", "c.txt"], files.Select(file => file.Name));
        Assert.All(files, file => Assert.True(file is { ContentType: "text/plain", Content: not null, Error: null }));
    }

    [Fact]
    public void A_7z_of_nothing_but_pictures_lists_them_too() =>
        Assert.Equal(["scan.png|image/png||"], Detailed.Files(Reader.Sample("Archives/pictures.7z")));

    [Fact]
    public void An_entry_that_cannot_be_unpacked_says_so()
    {
        var zip = Build.Zip(CompressionLevel.Optimal, streamed: false, ("a.txt", new string('a', 500)));
        zip[zip.AsSpan().IndexOf("a.txt"u8) + "a.txt".Length] = 0xFF;

        Assert.Equal(["a.txt|text/plain||The file is damaged: it cannot be unpacked to its end."], Detailed.Files(zip));
    }

    [Fact]
    public void A_document_lists_the_file_in_an_object_and_not_its_wrapper_and_then_its_pictures()
    {
        var document = Package
            .Word(Package.Paragraph("host"))
            .File("word/media/image1.png", Picture)
            .Link("image", "word/media/image1.png")
            .File(
                "word/embeddings/oleObject1.bin",
                Build.Ole(("\u0001Ole10Native", Build.Counted(Build.Packaged(@"{\rtf1 packed}"))))
            )
            .Link("oleObject", "word/embeddings/oleObject1.bin");

        Assert.Equal(
            ["note.rtf|application/rtf|packed|", "image1.png|image/png||"],
            Detailed.Files(document.ToBytes())
        );
    }

    [Fact]
    public void An_open_document_lists_its_objects_and_pictures_but_a_chart_is_its_own()
    {
        const string Type = "application/vnd.oasis.opendocument.";
        var document = Build.Zip(
            ("mimetype", $"{Type}text"),
            ("content.xml", "<d><p>host</p></d>"),
            ("Object 1/content.xml", "<d><body><spreadsheet><table><p>cell</p></table></spreadsheet></body></d>"),
            ("Object 2/content.xml", "<d><p>axis</p></d>"),
            ("Pictures/a.png", Picture),
            (
                "META-INF/manifest.xml",
                $"""
                <m><file-entry full-path="Object 1/" media-type="{Type}spreadsheet"/>
                <file-entry full-path="Object 2/" media-type="{Type}chart"/></m>
                """
            )
        );

        Assert.Equal([$"Object 1|{Type}spreadsheet|cell|", "Pictures/a.png|image/png||"], Detailed.Files(document));
        Assert.Equal("", Detailed.Pages(document));
    }

    [Fact]
    public void A_file_that_lies_too_deep_names_the_setting() =>
        Assert.Equal(
            "b.txt|text/plain||The file lies too deep. Raise Extraction:MaxEmbeddingDepth to read it.",
            Detailed
                .Files(Build.Zip(("a.zip", Build.Zip(("b.txt", "deep")))), options: new() { MaxEmbeddingDepth = 1 })
                .Last()
        );

    [Fact]
    public void Names_and_texts_together_stay_within_the_limit()
    {
        var name = $"word/embeddings/{new string('n', 30)}.txt";
        var document = Package.Word("").File(name, new string('t', 500)).Link("package", name);

        var file = Assert.Single(
            Detailed.Read(document.ToBytes(), new ExtractionRequest { MaxChars = 50 }).Details.Embedded
        );

        Assert.Equal((34, 16), (file.Name!.Length, file.Content!.Length));
    }

    [Fact]
    public void Of_countless_empty_files_only_the_first_are_listed_and_the_result_says_so()
    {
        var zip = Build.Zip(Enumerable.Range(0, 3 * Detailed.Lists.Files).Select(number => ($"{number}", (object)"")));

        var result = Detailed.Read(zip, Detailed.Unlimited);

        Assert.Equal((Detailed.Lists.Files, true), (result.Details.Embedded.Count, result.Truncated));
    }
}
