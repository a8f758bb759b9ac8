using System.Security.Cryptography;
using IngestProxy.Extraction.Tests.Containers;
using IngestProxy.Extraction.Tests.Details;
using IngestProxy.Extraction.Tests.Formats.Ooxml;
using IngestProxy.Extraction.Tests.Formats.Pdf;
using IngestProxy.Extraction.Tests.Ocr;

namespace IngestProxy.Extraction.Tests.Reading;

public sealed class GapTests
{
    private static readonly byte[] Unknown = [0, 1, 2, 3, 0, 0, 0, 0, 200, 0];

    [Theory]
    [InlineData("text", "")]
    [InlineData("empty", "")]
    [InlineData("unknown", "unsupported")]
    [InlineData("image", "needs_ocr")]
    [InlineData("scan", "needs_ocr")]
    [InlineData("scan with a stamp", "needs_ocr")]
    [InlineData("title page with a logo", "")]
    [InlineData("scan with its text beneath", "")]
    [InlineData("blank page", "")]
    [InlineData("document with a logo", "")]
    [InlineData("document that is only a picture", "needs_ocr")]
    [InlineData("mail with a logo", "")]
    [InlineData("mail with a scan", "needs_ocr")]
    [InlineData("archive with clutter", "")]
    [InlineData("archive with a film", "unsupported")]
    [InlineData("archive with a picture of no name", "needs_ocr")]
    [InlineData("archive with a locked file", "locked")]
    [InlineData("locked archive", "locked")]
    [InlineData("archive with a damaged file", "damaged")]
    [InlineData("archive with all of it", "damaged locked needs_ocr unsupported")]
    public void A_file_says_why_it_was_not_read_whole(string kind, string gaps)
    {
        var locked = Reader.Sample("Pdf/user-password.pdf");
        var damaged = "%PDF-1.4\n"u8.ToArray();
        var picture = Detailed.Attached("a.png", Scans.Png, "image/png");
        var file = kind switch
        {
            "text" => [.. "Ebb"u8],
            "empty" => [],
            "unknown" => Unknown,
            "image" => Scans.Png,
            "scan" => Scans.Page(""),
            "scan with a stamp" => Scans.Page("(Page 3) Tj", fillsPage: true),
            "title page with a logo" => Scans.Page("(Tides) Tj"),
            "scan with its text beneath" => Scans.Page(
                string.Concat(Enumerable.Repeat($"({Scans.Sentence}) ' ", 8)),
                fillsPage: true
            ),
            "blank page" => new PdfBuilder().Build(),
            "document with a logo" => WordWithPicture(Package.Paragraph("Ebb")),
            "document that is only a picture" => WordWithPicture("<p/>"),
            "mail with a logo" => Detailed.Mail("\nEbb", $"Content-ID: <logo>\nContent-Disposition: inline\n{picture}"),
            "mail with a scan" => Detailed.Mail("\nEbb", $"Content-Disposition: attachment\n{picture}"),
            "archive with clutter" => Build.Zip(("a.txt", "Ebb"), ("b/.DS_Store", Unknown), ("empty", "")),
            "archive with a film" => Build.Zip(("a.mp4", Unknown)),
            "archive with a picture of no name" => Build.Zip(("page1", Scans.Png)),
            "archive with a locked file" => Build.Zip(("a.pdf", locked)),
            "locked archive" => Reader.Sample("Archives/aes.zip"),
            "archive with a damaged file" => Build.Zip(("a.pdf", damaged)),
            _ => Build.Zip(
                ("a.pdf", locked),
                ("b.zip", Build.Zip(("b.pdf", damaged), ("c.png", Scans.Png))),
                ("d", Unknown)
            ),
        };

        Assert.Equal(gaps, GapsOf(file));
    }

    [Theory]
    [InlineData(0, "too_deep")]
    [InlineData(1, "too_deep")]
    [InlineData(2, "")]
    public void A_file_that_lies_too_deep_is_a_gap_in_any_host(int depth, string gaps)
    {
        var options = new ExtractionOptions { MaxEmbeddingDepth = depth };
        string[] hosts = ["object.doc", "object.docx", "object.odt", "object.ppt"];

        Assert.Equal(gaps, GapsOf(Build.Zip(("a.zip", Build.Zip(("b.txt", "Ebb")))), options: options));
        Assert.Equal(
            gaps,
            GapsOf(Detailed.Mail(Detailed.Attached("a.zip", Build.Zip(("b.txt", "Ebb")))), options: options)
        );
        if (depth == 0)
        {
            Assert.All(hosts, host => Assert.Equal(gaps, GapsOf(Reader.Sample($"Harbour/{host}"), options: options)));
        }
    }

    [Fact]
    public void Bytes_that_nothing_reads_may_be_more_than_a_parser_could_be_given()
    {
        // Each block of this zstd frame repeats a zero 131,072 times, and the last one is empty (RFC 8878, 3.1.1.2).
        var blocks = Enumerable.Repeat<byte[]>([2, 0, 0x10, 0], 17_000).SelectMany(block => block);

        Assert.Equal(Gaps.Unsupported, Reader.Read([0x28, 0xB5, 0x2F, 0xFD, 0, 0x58, .. blocks, 1, 0, 0]).Gaps);
    }

    [Fact]
    public void What_the_limit_or_a_rule_leaves_out_is_no_gap()
    {
        var archive = Build.Zip(
            ("a.txt", "High water at noon"),
            ("b.png", Scans.Png),
            ("c.pdf", Reader.Sample("Pdf/user-password.pdf"))
        );
        var ruled = new ExtractionRequest
        {
            SkippedNames = new(["*.png"]),
            Types = TypeFilter.Any with { Forbidden = ["*/pdf"] },
        };

        Assert.Equal("locked needs_ocr", GapsOf(archive));
        Assert.Equal("", GapsOf(archive, new ExtractionRequest { MaxChars = 10 }));
        Assert.Equal("", GapsOf(archive, ruled));
    }

    [Fact]
    public void A_file_has_a_hash_whether_or_not_it_can_be_read()
    {
        var request = new ExtractionRequest { Fields = FieldSet.Of(Field.Sha256) };

        Assert.Equal(
            "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
            Reader.Read([.. "abc"u8], request).Sha256
        );
        Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(Unknown)), Reader.Read(Unknown, request).Sha256);
    }

    private static byte[] WordWithPicture(string body) =>
        Package.Word(body).File("word/media/image1.png", Scans.Png).Link("image", "word/media/image1.png").ToBytes();

    // Asking for the list of embedded files must not change them.
    private static string GapsOf(byte[] file, ExtractionRequest? request = null, ExtractionOptions? options = null)
    {
        var gaps = Reader.Read(file, request, options).Gaps;
        Assert.Equal(gaps, Detailed.Read(file, request, options).Gaps);
        return string.Join(' ', gaps.Names());
    }
}
