using System.Text;
using IngestProxy.Extraction.Ocr;
using IngestProxy.Extraction.Tests.Containers;
using IngestProxy.Extraction.Tests.Formats.Ooxml;

namespace IngestProxy.Extraction.Tests.Reading;

public sealed class EmbeddedImageTests
{
    private static readonly ExtractionOptions Options = new() { TesseractPath = Tesseract.Locate("tesseract") };

    public static bool IsInstalled => File.Exists(Options.TesseractPath);

    [Fact(Skip = "Tesseract is not installed.", SkipUnless = nameof(IsInstalled))]
    public void An_image_in_a_document_mail_or_archive_has_text_only_if_ocr_is_asked_for()
    {
        var image = Reader.Sample("Images/scan.png");
        byte[][] hosts =
        [
            Package.Word("").File("word/a.png", image).Link("image", "word/a.png").ToBytes(),
            Build.Zip(
                ("mimetype", "application/vnd.oasis.opendocument.text"),
                ("content.xml", "<c/>"),
                ("Pictures/a.png", image)
            ),
            Build.Zip(("a.png", image)),
            Encoding.ASCII.GetBytes(
                "From: a\nTo: b\nContent-Type: image/png\nContent-Transfer-Encoding: "
                    + $"base64\n\n{Convert.ToBase64String(image)}"
            ),
        ];

        Assert.All(hosts, host =>
        {
            var read = Reader.Read(host, new ExtractionRequest { OcrLanguages = "eng" }, Options);
            Assert.Contains("lighthouse", read.Text, StringComparison.Ordinal);
            Assert.DoesNotContain("lighthouse", Reader.Read(host, options: Options).Text, StringComparison.Ordinal);
        });
    }
}
