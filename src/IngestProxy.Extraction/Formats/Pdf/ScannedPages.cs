using IngestProxy.Extraction.Formats.Pdf.Content;
using IngestProxy.Extraction.Formats.Pdf.Lines;
using IngestProxy.Extraction.Formats.Pdf.Native;
using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Ocr;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Pdf;

/// <summary>Finds the pages whose words only OCR can read. It reads them if OCR is on, and otherwise notes the gap.</summary>
internal sealed class ScannedPages(IPdfPages pages, ExtractionContext context)
{
    // A court's stamp, a fax's header or an archive's footer, with a page number.
    private const int LongestStamp = 200;

    // A scan fills its page but for the margins, also where the two differ in shape.
    private const double ShareOfScan = 0.5;

    // Letters that are drawn as outlines take some hundred bytes each.
    private const int FewestBytesOfOutlines = 20_000;

    /// <summary>Call when the page's own text has been written.</summary>
    /// <param name="index">Of the page.</param>
    /// <param name="page">Its dictionary, if that was found.</param>
    /// <param name="start">Where its text starts in the sink.</param>
    public void Complete(int index, PdfDictionary? page, int start)
    {
        if (!context.WantsText) return;
        if (context.UsesOcr)
        {
            Recognize(index, page, start);
        }
        else if (!context.Budget.Gaps.HasFlag(Gaps.NeedsOcr) && (IsGarbage(pages.LastPage) || IsScan(page)))
        {
            context.Budget.NoteGap(Gaps.NeedsOcr);
        }
    }

    // A formula's symbols often lack a meaning too, but they are few among the words.
    private static bool IsGarbage(PageCharacters characters) => characters.WithoutMeaning * 3 > characters.Count;

    private void Recognize(int index, PdfDictionary? page, int start)
    {
        if (IsGarbage(pages.LastPage))
        {
            if (Read(index, withText: true) is not { IsEmpty: false } replacement) return;
            context.Text.Rewind(start);
            context.Text.EndBlock();
            replacement.WriteTo(context.Text);
            return;
        }

        var isWorthReading = pages.LastPage.Count == 0 || IsScan(page) || (context.Request.OcrReadsAllPictures && HasPicture(page));
        if (isWorthReading) Read(index, withText: false)?.WriteTo(context.Text, ownText: context.Text.TextFrom(start));
    }

    private OcrPage? Read(int index, bool withText) =>
        PdfiumPageImage.Render(pages.Document, index, withText) is { } image ? UprightReader.Read(image, context) : null;

    private bool HasPicture(PdfDictionary? page) => page is null || PagePictures.Measure(page, context.Budget).Share > 0;

    private bool IsScan(PdfDictionary? page)
    {
        var characters = pages.LastPage.Count;
        if (page is null || characters > LongestStamp) return false;
        var (share, contentBytes) = PagePictures.Measure(page, context.Budget);
        return characters > 0 ? share >= ShareOfScan : share > 0 || contentBytes >= FewestBytesOfOutlines;
    }
}
