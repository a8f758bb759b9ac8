using System.Collections.Concurrent;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Ocr;
using IngestProxy.Extraction.Tests.Formats.Pdf;

namespace IngestProxy.Extraction.Tests.Ocr;

public sealed class ReadAheadTests
{
    private const string Missing = "Tesseract is not installed.";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);
    private static readonly ExtractionOptions Options = new() { TesseractPath = Tesseract.Locate("tesseract") };

    public static bool IsInstalled => OcrTests.IsInstalled;

    [Fact]
    public void With_a_spare_core_the_next_page_is_read_at_the_same_time_and_only_once()
    {
        using var bothHaveStarted = new Barrier(2);
        var prepared = new List<int>();
        OcrWork? Prepare(int index)
        {
            if (index == 2)
            {
                return null;
            }

            prepared.Add(index);
            return cancellation => bothHaveStarted.SignalAndWait(Patience, cancellation) ? new OcrPage(index) : null;
        }

        using var readAhead = new OcrReadAhead(BudgetWith(spareCores: 1));

        Assert.Equal(0, readAhead.Read(0, () => Prepare(0), Prepare)?.Number);
        Assert.Equal(1, readAhead.Read(1, () => Prepare(1), Prepare)?.Number);
        Assert.Equal([0, 1], prepared);
    }

    [Fact]
    public void Without_a_spare_core_nothing_is_read_ahead()
    {
        using var readAhead = new OcrReadAhead(BudgetWith(spareCores: 0));

        var page = readAhead.Read(
            0,
            () => _ => new OcrPage(1),
            _ => throw new InvalidOperationException("It read ahead.")
        );

        Assert.NotNull(page);
    }

    [Fact]
    public void A_wrong_guess_is_stopped_and_its_error_never_comes_out()
    {
        using var guessHasStarted = new ManualResetEventSlim();
        var stopped = new ConcurrentBag<bool>();
        var asked = new List<int>();
        var budget = new ExtractionBudget(Options)
        {
            BorrowCores = wanted =>
            {
                asked.Add(wanted);
                return Math.Min(wanted, 1);
            },
        };
        OcrPage? Guess(CancellationToken cancellation)
        {
            guessHasStarted.Set();
            stopped.Add(cancellation.WaitHandle.WaitOne(Patience));
            throw new ExtractionException(ExtractionFailure.Unreadable, "The guess failed.");
        }

        using (var readAhead = new OcrReadAhead(budget))
        {
            Assert.NotNull(
                readAhead.Read(
                    0,
                    () => token => guessHasStarted.Wait(Patience, token) ? new OcrPage(1) : null,
                    _ => Guess
                )
            );
            Assert.NotNull(readAhead.Read(5, () => _ => new OcrPage(1), _ => null));
        }

        Assert.Equal([true], stopped.Distinct());
        Assert.Equal(0, asked[^1]);
    }

    [Fact(Skip = Missing, SkipUnless = nameof(IsInstalled))]
    public void A_pdf_of_scans_and_typed_pages_gives_the_same_result_with_spare_cores()
    {
        var rows = Convert.ToHexString(Reader.Sample("Images/scan.pbm").AsSpan("P4\n760 90\n".Length));
        var scan = $"q 365 0 0 43 0 0 cm BI /W 760 /H 90 /BPC 1 /CS /G /D [1 0] /F /AHx ID {rows}> EI Q";
        var hiddenText = $"{scan} BT /F 1 Tf 3 Tr 5 5 Td ({string.Join(' ', Enumerable.Repeat("typed", 50))}) Tj ET";
        var pdf = PdfOf(scan, scan, hiddenText, scan);

        var alone = Read(pdf, spareCores: 0);
        var withHelp = Read(pdf, spareCores: 2);

        Assert.Equal(3, alone.Text.Split(Scans.Sentence).Length - 1);
        Assert.Equal(alone.Text, withHelp.Text);
        Assert.Equal(alone.Details.Markdown, withHelp.Details.Markdown);
    }

    [Fact(Skip = Missing, SkipUnless = nameof(IsInstalled))]
    public void A_tiff_of_several_pages_gives_the_same_result_with_spare_cores()
    {
        var fax = Reader.Sample("Images/fax.tif");

        var alone = Read(fax, spareCores: 0);
        var withHelp = Read(fax, spareCores: 1);

        Assert.Equal(2, alone.Text.Split(Scans.Sentence).Length - 1);
        Assert.Equal(alone.Text, withHelp.Text);
        Assert.Equal(alone.Details.Markdown, withHelp.Details.Markdown);
    }

    [Fact]
    public void The_pages_of_a_tiff_are_counted_only_if_their_chain_is_whole()
    {
        var fax = Reader.Sample("Images/fax.tif");
        byte[] loop = [.. "MM\0*"u8, 0, 0, 0, 8, 0, 0, 0, 0, 0, 8];

        Assert.Equal(4, TiffPages.Count(fax));
        Assert.Equal(0, TiffPages.Count(fax.AsSpan(0, fax.Length / 2)));
        Assert.Equal(0, TiffPages.Count(loop));
    }

    private static ExtractionBudget BudgetWith(int spareCores) =>
        new(Options) { BorrowCores = wanted => Math.Min(wanted, spareCores) };

    private static ExtractionResult Read(byte[] file, int spareCores)
    {
        var request = new ExtractionRequest
        {
            OcrLanguages = "eng",
            Fields = FieldSet.Of(Field.Content, Field.Markdown),
        };
        lock (Reader.OneAtATime)
        {
            return DocumentReader.Read(file, request, BudgetWith(spareCores));
        }
    }

    private static byte[] PdfOf(params string[] contents)
    {
        var kids = contents.Select((_, index) => $"{3 + (2 * index)} 0 R");
        var pages = contents.SelectMany(
            (content, index) =>
                new[]
                {
                    $"<</Type/Page/Parent 2 0 R/MediaBox[0 0 365 43]/Contents {4 + (2 * index)} 0 R"
                        + "/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>>",
                    PdfBuilder.Stream(content),
                }
        );
        return PdfBuilder.FileOf([
            "<</Type/Catalog/Pages 2 0 R>>",
            $"<</Type/Pages/Kids[{string.Join(' ', kids)}]/Count {contents.Length}>>",
            .. pages,
        ]);
    }
}
