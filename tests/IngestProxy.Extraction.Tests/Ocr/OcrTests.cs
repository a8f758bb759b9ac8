using System.Text;
using IngestProxy.Extraction.Ocr;
using IngestProxy.Extraction.Tests.Details;
using IngestProxy.Extraction.Tests.Formats.Pdf;

namespace IngestProxy.Extraction.Tests.Ocr;

/// <summary>The samples are the page of docs/examples/tides.pdf, rendered at 150 dots an inch. The fax has it as pages 2 and 4.</summary>
public sealed class OcrTests
{
    private const string Missing = "Tesseract is not installed.";
    private const string Sentence = "High water reaches the lighthouse steps at noon.";

    private static readonly ExtractionOptions Options = new() { TesseractPath = Tesseract.Locate("tesseract") };
    private static readonly ExtractionRequest WithOcr = new() { OcrLanguages = "eng" };

    public static bool IsInstalled => File.Exists(Options.TesseractPath);

    private static byte[] Image => Reader.Sample("Images/scan.png");

    [Fact(Skip = Missing, SkipUnless = nameof(IsInstalled))]
    public void An_image_has_text_only_if_ocr_is_asked_for()
    {
        Assert.StartsWith(Sentence, Reader.Read(Image, WithOcr, Options).Text, StringComparison.Ordinal);
        Assert.Empty(Reader.Read(Image, options: Options).Text);
    }

    [Fact(Skip = Missing, SkipUnless = nameof(IsInstalled))]
    public void A_scanned_page_is_read_and_a_page_with_text_is_not_read_twice()
    {
        Assert.StartsWith(Sentence, Reader.Read(Scan(""), WithOcr, Options).Text.Trim(), StringComparison.Ordinal);
        Assert.Equal("Typed", Reader.Read(Scan("(Typed) Tj"), WithOcr, Options).Text.Trim());
    }

    [Fact(Skip = Missing, SkipUnless = nameof(IsInstalled))]
    public void Recognized_text_belongs_to_its_page()
    {
        Assert.StartsWith($"1: {Sentence}", Detailed.Pages(Scan(""), WithOcr, Options), StringComparison.Ordinal);
        Assert.Matches($@"\A2: {Sentence}[^|]*\| 4: {Sentence}[^|]*\z", Detailed.Pages(Reader.Sample("Images/fax.tif"), WithOcr, Options));
    }

    [Fact(Skip = Missing, SkipUnless = nameof(IsInstalled))]
    public void A_language_that_is_not_installed_is_an_error_even_beside_one_that_is()
    {
        var fault = Assert.Throws<ExtractionException>(() => Reader.Read(Image, WithOcr with { OcrLanguages = "eng+none" }, Options));

        Assert.Equal(ExtractionFailure.NotInstalled, fault.Failure);
        Assert.Contains("eng+none", fault.Message, StringComparison.Ordinal);
    }

    [Fact(Skip = Missing, SkipUnless = nameof(IsInstalled))]
    public void A_damaged_image_says_so() =>
        Assert.Equal(
            ExtractionFailure.Unreadable, Assert.Throws<ExtractionException>(() => Reader.Read(Image[..60], WithOcr, Options)).Failure);

    [Fact]
    public void Without_tesseract_the_error_names_the_setting() => Assert.Contains(
        "Extraction:TesseractPath",
        Assert.Throws<ExtractionException>(() => Reader.Read(Image, WithOcr, new ExtractionOptions { TesseractPath = "/no/such/program" }))
            .Message,
        StringComparison.Ordinal);

    [Theory]
    [InlineData("DE", "deu")]
    [InlineData("zh", "chi_sim")]
    [InlineData("chi_tra", "chi_tra")]
    [InlineData("qq", null)]
    [InlineData("../eng", null)]
    [InlineData("-c", null)]
    public void A_language_is_named_as_tesseract_or_iso_639_names_it(string name, string? expected) =>
        Assert.Equal(expected, OcrLanguages.Find(name));

    // The bitmap's rows follow its header, in the layout that a PDF's one-bit image has too.
    private static byte[] Scan(string text) => new PdfBuilder
    {
        Content = $"{text} ET q 365 0 0 43 50 500 cm BI /W 760 /H 90 /BPC 1 /CS /G /D [1 0] /F /AHx ID "
            + $"{Convert.ToHexString(Reader.Sample("Images/scan.pbm").AsSpan(Encoding.ASCII.GetByteCount("P4\n760 90\n")))}> EI Q BT",
    }.Build();
}
