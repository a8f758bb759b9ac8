using IngestProxy.Extraction.Formats.Pdf.Content;
using IngestProxy.Extraction.Formats.Pdf.Native;
using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Ocr;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Pdf;

/// <summary>
/// Draws the pages of a PDF for OCR. When one page needs OCR, the next ones probably need the same, so idle cores start
/// on them.
/// </summary>
internal sealed class PageOcr(IPdfPages pages, ExtractionContext context) : IDisposable
{
    // A page with more content may take long to draw, which must not happen on a mere guess.
    private const int MostContentBytes = 256 << 10;

    // Half of A2 at 300 dots an inch. Several larger pictures at once could fill the worker's heap.
    private const int MostPixels = 17_500_000;

    private readonly OcrReadAhead _readAhead = new(context.Budget);
    private List<PdfDictionary>? _dictionaries;
    private bool _drawsText;

    /// <param name="index">Of the page.</param>
    /// <param name="withText">False leaves out the page's own text, so that OCR does not read it a second time.</param>
    /// <returns>Null if the page cannot be loaded or has nothing on it.</returns>
    public OcrPage? Read(int index, bool withText)
    {
        if (withText != _drawsText)
        {
            _readAhead.StopAll();
        }

        _drawsText = withText;
        return _readAhead.Read(index, () => Prepare(index, long.MaxValue), PrepareAhead);
    }

    public void Dispose() => _readAhead.Dispose();

    private OcrWork? PrepareAhead(int index) =>
        index < pages.Count && pages.File.Peek(() => ResemblesPageBefore(index)) ? Prepare(index, MostPixels) : null;

    private OcrWork? Prepare(int index, long mostPixels) =>
        PdfiumPageImage.Render(pages.Document, index, _drawsText, mostPixels) is { } image
            ? cancellation => new UprightReader(context, cancellation).Read(image)
            : null;

    private bool ResemblesPageBefore(int index)
    {
        _dictionaries ??= [.. PdfPageTree.Leaves(pages.File)];
        if (index >= _dictionaries.Count)
        {
            return false;
        }

        // A guess must not use up the file's own budget.
        var (shareOfPictures, contentBytes) = PagePictures.Measure(
            _dictionaries[index],
            new ExtractionBudget(new ExtractionOptions())
        );
        var hasPictures = context.Request.OcrReadsAllPictures
            ? shareOfPictures > 0
            : shareOfPictures >= ScannedPages.ShareOfScan;
        return contentBytes <= MostContentBytes && (_drawsText || hasPictures);
    }
}
