using IngestProxy.Extraction.Ocr;
using IngestProxy.Extraction.Tests.Details;
using IngestProxy.Extraction.Tests.Formats.Pdf;

namespace IngestProxy.Extraction.Tests.Ocr;

/// <summary>The fax has the page of the other <see cref="Scans"/> as its pages 2 and 4.</summary>
public sealed class OcrTests
{
    private const string Missing = "Tesseract is not installed.";
    private const string Sentence = Scans.Sentence;

    private static readonly ExtractionOptions Options = new() { TesseractPath = Tesseract.Locate("tesseract") };
    private static readonly ExtractionRequest WithOcr = new() { OcrLanguages = "eng" };

    public static bool IsInstalled => File.Exists(Options.TesseractPath);

    private static byte[] Image => Scans.Png;

    [Fact(Skip = Missing, SkipUnless = nameof(IsInstalled))]
    public void An_image_has_text_only_if_ocr_is_asked_for()
    {
        Assert.StartsWith(Sentence, Reader.Read(Image, WithOcr, Options).Text, StringComparison.Ordinal);
        Assert.Empty(Reader.Read(Image, options: Options).Text);
    }

    [Fact(Skip = Missing, SkipUnless = nameof(IsInstalled))]
    public void A_scanned_page_is_read_and_a_page_with_text_is_not_read_twice()
    {
        Assert.StartsWith(
            Sentence,
            Reader.Read(Scans.Page(""), WithOcr, Options).Text.Trim(),
            StringComparison.Ordinal
        );
        Assert.Equal("Typed", Reader.Read(Scans.Page("(Typed) Tj"), WithOcr, Options).Text.Trim());
    }

    [Theory(Skip = Missing, SkipUnless = nameof(IsInstalled))]
    [InlineData(true)]
    [InlineData(false)]
    public void A_scan_with_a_stamp_gives_the_stamp_once_and_then_its_words(bool fastPath)
    {
        var lines = Lines(Scans.Page("(Received 12 May) Tj", fillsPage: true), WithOcr, fastPath);

        Assert.Equal(["Received 12 May", Sentence], lines[..2]);
        Assert.Single(lines, line => line.Contains("Received", StringComparison.Ordinal));
    }

    [Fact(Skip = Missing, SkipUnless = nameof(IsInstalled))]
    public void Always_reads_a_small_picture_too_but_not_what_a_hidden_text_says_already()
    {
        var always = WithOcr with { OcrReadsAllPictures = true };

        Assert.Equal(["Typed", Sentence], Lines(Scans.Page("(Typed) Tj"), always)[..2]);
        Assert.Single(Lines(Scans.Page($"3 Tr ({Sentence}) Tj"), always), line => line == Sentence);
    }

    [Theory(Skip = Missing, SkipUnless = nameof(IsInstalled))]
    [InlineData(true)]
    [InlineData(false)]
    public void Characters_without_a_meaning_give_way_to_what_the_page_shows(bool fastPath)
    {
        const string ToPrivateUse =
            "1 begincodespacerange <00> <FF> endcodespacerange 1 beginbfrange <21> <7E> <E021> endbfrange";
        var pdf = new PdfBuilder
        {
            Content = "/G 14 Tf (The ferry leaves at nine) Tj",
            Page = "/Resources<</Font<</F 6 0 R/G 6 0 R>>>>",
            Objects =
            [
                "<</Type/Font/Subtype/Type1/BaseFont/Helvetica/ToUnicode 7 0 R>>",
                PdfBuilder.Stream(ToPrivateUse),
            ],
        }.Build();

        Assert.Equal(Gaps.NeedsOcr, Reader.Read(pdf, options: new ExtractionOptions { PdfFastPath = fastPath }).Gaps);
        Assert.Equal(["The ferry leaves at nine"], Lines(pdf, WithOcr, fastPath));
        Assert.Equal(["The ferry"], Lines(pdf, WithOcr with { MaxChars = 10 }, fastPath));
    }

    [Theory(Skip = Missing, SkipUnless = nameof(IsInstalled))]
    [InlineData(Scans.UpsideDown)]
    [InlineData(Scans.TopToLeft)]
    [InlineData(Scans.TopToRight)]
    public void A_page_is_read_whichever_way_up_it_lies(string place) =>
        Assert.Equal(Sentence, Lines(Scans.Page("", place), WithOcr)[0]);

    [Theory(Skip = Missing, SkipUnless = nameof(IsInstalled))]
    [InlineData(GrayImage.HalfTurn)]
    [InlineData(GrayImage.TurnLeft)]
    [InlineData(GrayImage.TurnRight)]
    public void A_picture_is_read_whichever_way_up_it_lies(int turn)
    {
        Assert.Equal(Sentence, Lines(Scans.Bmp(Scans.Gray(turn)), WithOcr)[0]);
        Assert.Equal(Sentence, Lines(Scans.Tiff(Scans.Gray(turn)), WithOcr)[0]);
    }

    [Fact(Skip = Missing, SkipUnless = nameof(IsInstalled))]
    public void A_photo_is_read_as_a_viewer_shows_it() =>
        Assert.Equal(Sentence, Lines(Scans.MirroredPhoto(), WithOcr)[0]);

    [Fact(Skip = Missing, SkipUnless = nameof(IsInstalled))]
    public void Recognized_text_belongs_to_its_page()
    {
        Assert.StartsWith($"1: {Sentence}", Detailed.Pages(Scans.Page(""), WithOcr, Options), StringComparison.Ordinal);
        Assert.Matches(
            $@"\A2: {Sentence}[^|]*\| 4: {Sentence}[^|]*\z",
            Detailed.Pages(Reader.Sample("Images/fax.tif"), WithOcr, Options)
        );
    }

    [Fact(Skip = Missing, SkipUnless = nameof(IsInstalled))]
    public void A_language_that_is_not_installed_is_an_error_even_beside_one_that_is()
    {
        var fault = Assert.Throws<ExtractionException>(() =>
            Reader.Read(Image, WithOcr with { OcrLanguages = "eng+none" }, Options)
        );

        Assert.Equal(ExtractionFailure.NotInstalled, fault.Failure);
        Assert.Contains("eng+none", fault.Message, StringComparison.Ordinal);
    }

    [Fact(Skip = Missing, SkipUnless = nameof(IsInstalled))]
    public void A_damaged_image_says_so() =>
        Assert.Equal(
            ExtractionFailure.Unreadable,
            Assert.Throws<ExtractionException>(() => Reader.Read(Image[..60], WithOcr, Options)).Failure
        );

    [Fact]
    public void Without_tesseract_the_error_names_the_setting() =>
        Assert.Contains(
            "Extraction:TesseractPath",
            Assert
                .Throws<ExtractionException>(() =>
                    Reader.Read(Image, WithOcr, new ExtractionOptions { TesseractPath = "/no/such/program" })
                )
                .Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("DE", "deu")]
    [InlineData("zh", "chi_sim")]
    [InlineData("chi_tra", "chi_tra")]
    [InlineData("qq", null)]
    [InlineData("../eng", null)]
    [InlineData("-c", null)]
    public void A_language_is_named_as_tesseract_or_iso_639_names_it(string name, string? expected) =>
        Assert.Equal(expected, OcrLanguages.Find(name));

    private static string[] Lines(byte[] file, ExtractionRequest request, bool fastPath = true)
    {
        var result = Reader.Read(
            file,
            request,
            new ExtractionOptions { TesseractPath = Options.TesseractPath, PdfFastPath = fastPath }
        );
        Assert.Equal(Gaps.None, result.Gaps);
        return result.Text.Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }
}
