using IngestProxy.Extraction.Formats.Pdf.Native;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Ocr;
using IngestProxy.Extraction.Tests.Formats.Pdf.Layout;
using IngestProxy.Extraction.Tests.Structure;
using static IngestProxy.Extraction.Tests.Formats.Pdf.Layout.Prose;

namespace IngestProxy.Extraction.Tests.Ocr;

public sealed class OcrLayoutTests
{
    private const string Missing = "Tesseract is not installed.";

    private static readonly ExtractionOptions Options = new() { TesseractPath = Tesseract.Locate("tesseract") };
    private static readonly ExtractionRequest WithOcr = new() { OcrLanguages = "eng" };

    public static bool IsInstalled => OcrTests.IsInstalled;

    [Fact(Skip = Missing, SkipUnless = nameof(IsInstalled))]
    public void A_picture_of_a_page_has_its_heading_its_columns_and_its_table()
    {
        var sheet = new Sheet { Entries = "/MediaBox[0 380 560 680]" }
            .Text(50, 190, "The harbour", size: 20)
            .Lines(50, 220, Ferry)
            .Lines(300, 220, Pilot)
            .Cells(50, 300, 16, "Month|Ships|Passengers", "January|120|4500", "February|135|4800", "March|160|5200");

        var markdown = Structured.Markdown(Picture(sheet), WithOcr, Options).TrimEnd();

        const string Table =
            "| Month | Ships | Passengers |\n| --- | --- | --- |\n| January | 120 | 4500 |\n"
            + "| February | 135 | 4800 |\n| March | 160 | 5200 |";
        Assert.Equal(Blocks("# The harbour", FerryText, PilotText, Table), markdown);
    }

    [Fact(Skip = Missing, SkipUnless = nameof(IsInstalled))]
    public void A_scanned_page_gives_its_stamp_and_its_words_under_its_number()
    {
        var scan = Scans.Page("(Received 12 May) Tj", fillsPage: true);

        var passage = Assert.Single(Structured.Passages(scan, WithOcr, Options));

        Assert.StartsWith($"|1||Received 12 May\n\n{Scans.Sentence}", passage, StringComparison.Ordinal);
    }

    private static byte[] Picture(Sheet sheet)
    {
        lock (Reader.OneAtATime)
        {
            using var document = PdfiumDocument.Open(new Booklet(sheet).Build(), null, new ExtractionBudget(Options));
            return Scans.Tiff(PdfiumPageImage.Render(document!, 0, withText: true)!);
        }
    }
}
