using System.Formats.Tar;
using System.IO.Compression;
using System.Text;
using IngestProxy.Extraction.Tests.Containers;
using IngestProxy.Extraction.Tests.Details;
using IngestProxy.Extraction.Tests.Formats.Ooxml;
using IngestProxy.Extraction.Tests.Formats.Pdf;

namespace IngestProxy.Extraction.Tests.Reading;

public sealed class TypeFilterTests
{
    private const string Word = "application/vnd.openxmlformats-officedocument.wordprocessingml.document";

    private static readonly ExtractionRequest AsElasticsearch = new()
    {
        Types = new TypeFilter([], ElasticsearchOnly: true),
    };

    private static byte[] Pdf => new PdfBuilder { Content = "(secret) Tj" }.Build();

    [Theory]
    [InlineData("application/pdf", true)]
    [InlineData("APPLICATION/*", true)]
    [InlineData("text/*,*/pdf", true)]
    [InlineData("application/pd", false)]
    [InlineData("text/*", false)]
    public void A_file_is_read_only_if_its_type_fits_a_pattern(string patterns, bool isRead)
    {
        var fault = Record.Exception(() => Reader.Read(Pdf, Allowing(patterns) with { Name = "a.txt" }));

        Assert.Equal(isRead ? null : Refusal("application/pdf"), fault?.Message);
    }

    [Theory]
    [InlineData("a,b", "a.csv", "text/csv")]
    [InlineData("\0\u0001\u0002\u0003", "a.png", "image/*")]
    [InlineData("<a>b</a>", "a.svg", "image/*")]
    public void A_name_does_not_make_a_type_allowed(string file, string name, string patterns) =>
        Assert.Equal(
            ExtractionFailure.Forbidden,
            Assert
                .Throws<ExtractionException>(() =>
                    Reader.Read(Encoding.UTF8.GetBytes(file), Allowing(patterns) with { Name = name })
                )
                .Failure
        );

    [Theory]
    [InlineData("text/*", "text/html")]
    [InlineData("text/plain", "text/plain")]
    public void A_name_chooses_only_among_allowed_types(string patterns, string type) =>
        Assert.StartsWith(
            type,
            Reader.Read([.. "a <b>b</b>"u8], Allowing(patterns) with { Name = "a.html" }).ContentType
        );

    [Theory]
    [InlineData("%PDF-1.4", "a.txt", "application/pdf")]
    [InlineData("a,b", "a.csv", "text/csv")]
    public void A_type_that_is_named_as_forbidden_is_refused_by_its_bytes_or_its_name(
        string file,
        string name,
        string type
    )
    {
        var request = new ExtractionRequest { Types = TypeFilter.Any with { Forbidden = ["*/PDF", "text/csv"] } };

        var fault = Assert.Throws<ExtractionException>(() =>
            Reader.Read(Encoding.UTF8.GetBytes(file), request with { Name = name })
        );

        Assert.Equal($"The file's type, {type}, is among the ForbiddenTypes of the proxy's rules.", fault.Message);
        Assert.Equal("a,b\n", Reader.Read([.. "a,b"u8], request).Text);
    }

    [Fact]
    public void An_embedded_file_is_left_out_by_its_name_or_path_at_any_depth()
    {
        var archive = Build.Zip(("logs/a.LOG", "noise"), ("drafts/b/c.txt", "draft"), ("log.txt", "kept"));
        var mail = Detailed.Mail(
            Detailed.Attached("a.zip", archive),
            Detailed.Attached("d.log", [.. "noise"u8], "text/plain; charset=utf-8")
        );
        var request = new ExtractionRequest { Name = "sent.log", SkippedNames = new(["*.log", "drafts/*"]) };

        Assert.Equal(
            [
                "a.zip|application/zip|logs/a.LOG drafts/b/c.txt log.txt|",
                $"logs/a.LOG|text/x-log||{NameFilter.Reason}",
                $"drafts/b/c.txt|text/plain||{NameFilter.Reason}",
                "log.txt|text/plain|kept|",
                $"d.log|text/x-log||{NameFilter.Reason}",
            ],
            Detailed.Files(mail, request with { Name = null })
        );
        Assert.Equal("noise\n", Reader.Read([.. "noise"u8], request).Text);
    }

    [Fact]
    public void A_forbidden_file_is_skipped_and_named_at_any_depth_whatever_it_is_called_or_declared_as()
    {
        var mail = Detailed.Mail(
            "Content-Type: text/html\n\n<p>the body</p>",
            Detailed.Attached(
                "a.zip",
                Build.Zip(("b.txt", Pdf), ("c.txt", "plain"), ("d.png", Reader.Sample("Images/scan.png")))
            ),
            Detailed.Attached("e.txt", Pdf, "text/plain; charset=utf-8")
        );
        var request = Allowing("message/rfc822,application/zip,text/plain");

        Assert.Equal(
            [
                "a.zip|application/zip|b.txt c.txt d.png|",
                $"b.txt|application/pdf||{Refusal("application/pdf")}",
                "c.txt|text/plain|plain|",
                $"d.png|image/png||{Refusal("image/png")}",
                $"e.txt|application/pdf||{Refusal("application/pdf")}",
            ],
            Detailed.Files(mail, request)
        );
        Assert.DoesNotContain("secret", Reader.Read(mail, request).Text);
        Assert.Contains("the body", Reader.Read(mail, request).Text);
    }

    [Theory]
    [InlineData(Word + ",application/rtf", "host packed")]
    [InlineData(Word, "host")]
    public void An_object_in_a_document_is_judged_by_the_file_that_it_wraps(string patterns, string words)
    {
        var document = Package
            .Word(Package.Paragraph("host"))
            .File("word/a.bin", Build.Ole(("\u0001Ole10Native", Build.Counted(Build.Packaged(@"{\rtf1 packed}")))))
            .Link("oleObject", "word/a.bin");

        Assert.Equal(words, Formats.Mail.MailTests.Words(Reader.Read(document.ToBytes(), Allowing(patterns))));
    }

    [Fact]
    public void An_encrypted_document_is_judged_by_what_it_decrypts_to()
    {
        var file = Reader.Sample("Office/agile.docx");

        Assert.Equal(Word, Reader.Read(file, Allowing(Word) with { Password = "sesame" }).ContentType);
        Assert.Equal(
            Refusal(Word),
            Record.Exception(() => Reader.Read(file, Allowing("application/pdf") with { Password = "sesame" }))?.Message
        );
    }

    [Theory]
    [InlineData("application/gzip,application/x-tar,text/plain", "a.txt\nplain\n")]
    [InlineData("application/gzip,text/plain", "\n")]
    public void A_compressed_tar_needs_both_types(string patterns, string text)
    {
        using var file = new MemoryStream();
        using (var tar = new TarWriter(new GZipStream(file, CompressionLevel.Fastest), TarEntryFormat.Ustar))
        {
            tar.WriteEntry(
                new UstarTarEntry(TarEntryType.RegularFile, "a.txt") { DataStream = new MemoryStream([.. "plain"u8]) }
            );
        }

        Assert.Equal(text, Reader.Read(file.ToArray(), Allowing(patterns)).Text);
    }

    [Theory]
    [InlineData("Archives/aes.zip", "application/zip")]
    [InlineData("Archives/hidden.7z", "application/x-7z-compressed")]
    [InlineData("Archives/files.tar.xz", "application/x-xz")]
    [InlineData("Images/scan.png", "image/png")]
    public void What_elasticsearch_has_no_parser_for_gives_its_type_and_nothing_else(string sample, string type)
    {
        var result = Reader.Read(Reader.Sample(sample), AsElasticsearch with { OcrLanguages = "eng" });

        Assert.Equal((type, "", false), (result.ContentType, result.Text, result.HadParser));
    }

    [Fact]
    public void Elasticsearch_reads_a_mail_as_plain_text()
    {
        var mail = Detailed.Mail(Detailed.Attached("a.pdf", Pdf));

        var result = Reader.Read(mail, AsElasticsearch);

        Assert.Equal(
            ("message/rfc822; charset=ISO-8859-1", Encoding.UTF8.GetString(mail) + "\n"),
            (result.ContentType, result.Text)
        );
    }

    [Fact]
    public void Elasticsearch_opens_a_pdf_in_a_document_but_no_archive()
    {
        var document = Package
            .Word("")
            .File("word/a.pdf", Pdf)
            .Link("package", "word/a.pdf")
            .File("word/b.zip", Build.Zip(("c.txt", "packed")))
            .Link("package", "word/b.zip");

        Assert.Equal(
            ["a.pdf|application/pdf|secret|", "b.zip|application/zip||"],
            Detailed.Files(document.ToBytes(), AsElasticsearch)
        );
    }

    private static ExtractionRequest Allowing(string patterns) =>
        new() { Types = new([patterns.Split(',')], ElasticsearchOnly: false) };

    private static string Refusal(string type) =>
        $"The file's type, {type}, is not among the AllowedTypes of the proxy's rules.";
}
