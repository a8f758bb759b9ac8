using IngestProxy.Extraction.Formats.Pdf.Content;
using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Ocr;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Pdf;

/// <summary>
/// Finds the pages whose words only OCR can read. It reads them if OCR is on, and otherwise notes the gap.
/// </summary>
internal sealed class ScannedPages(IPdfPages pages, ExtractionContext context) : IDisposable
{
    /// <summary>A scan fills its page but for the margins, also where the two differ in shape.</summary>
    public const double ShareOfScan = 0.5;

    // A court's stamp, a fax's header or an archive's footer, with a page number.
    private const int LongestStamp = 200;

    // Letters that are drawn as outlines take some hundred bytes each.
    private const int FewestBytesOfOutlines = 20_000;

    private PageOcr? _ocr;

    /// <summary>Call when the page's own text has been written.</summary>
    /// <param name="index">Of the page.</param>
    /// <param name="page">Its dictionary, if that was found.</param>
    /// <param name="start">Where its text starts in the sink.</param>
    /// <returns>What OCR has added to the page's text or has put in its place, if anything.</returns>
    public (OcrPage? Page, bool ReplacesText) Complete(int index, PdfDictionary? page, TextPosition start)
    {
        var characters = pages.LastPage.Glyphs.Count();
        var count = characters.Count;
        var isGarbage = characters.IsGarbage;

        // Garbage is dealt with even if it has filled the sink, since it takes the place of words.
        if (!isGarbage && context.Text.IsFull)
        {
            return default;
        }

        if (context.Request.OcrLanguages is null)
        {
            var isNoted = context.Budget.Gaps.HasFlag(Gaps.NeedsOcr);
            if (!isNoted && (isGarbage || IsScan(page, count)))
            {
                context.Budget.NoteGap(Gaps.NeedsOcr);
            }

            return default;
        }

        if (isGarbage)
        {
            return ReplaceText(index, start);
        }

        var hasMore = count == 0 || IsScan(page, count) || (context.Request.OcrReadsAllPictures && HasPicture(page));
        if (!hasMore || Read(index, withText: false) is not { } addition)
        {
            return default;
        }

        addition.RemoveRepeatsOf(context.Text.TextFrom(start.Length));
        addition.WriteTo(context.Text);
        return (addition, ReplacesText: false);
    }

    public void Dispose() => _ocr?.Dispose();

    private (OcrPage? Page, bool ReplacesText) ReplaceText(int index, TextPosition start)
    {
        if (Read(index, withText: true) is not { IsEmpty: false } replacement)
        {
            return default;
        }

        context.Text.Rewind(start);
        context.Text.EndBlock();
        replacement.WriteTo(context.Text);
        return (replacement, ReplacesText: true);
    }

    private OcrPage? Read(int index, bool withText) => (_ocr ??= new PageOcr(pages, context)).Read(index, withText);

    private bool HasPicture(PdfDictionary? page) =>
        page is null || PagePictures.Measure(page, context.Budget).Share > 0;

    private bool IsScan(PdfDictionary? page, int characters)
    {
        if (page is null || characters > LongestStamp)
        {
            return false;
        }

        var (share, contentBytes) = PagePictures.Measure(page, context.Budget);
        return characters > 0 ? share >= ShareOfScan : share > 0 || contentBytes >= FewestBytesOfOutlines;
    }
}
