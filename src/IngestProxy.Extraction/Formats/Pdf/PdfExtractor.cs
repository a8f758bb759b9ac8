using IngestProxy.Extraction.Formats.Pdf.Native;
using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Ocr;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Pdf;

/// <summary>
/// PDF, in Tika's order: each page with its annotations, then bookmarks, attached files and the form. The text of a page comes from the
/// fast path or from PDFium; everything else comes from the file's objects.
/// </summary>
internal sealed class PdfExtractor : IFormatExtractor
{
    public void Extract(DocumentInput input, ExtractionContext context)
    {
        var startOver = context.Mark();
        try
        {
            using var fast = FastPages.Open(input.Bytes, context);
            if (fast is not null)
            {
                Write(fast, input, context);
                return;
            }
        }
        catch (PdfDoubtException)
        {
            startOver();
        }

        using var pages = new PdfiumPages(input.Bytes, context);
        Write(pages, input, context);
    }

    public static void Write(IPdfPages pages, DocumentInput input, ExtractionContext context)
    {
        context.Metadata.Pages = pages.Count;
        PdfProperties.Write(pages.File, PdfFile.VersionOf(input.Bytes.Span), context);
        if (!context.Request.Fields.NeedsText) return;

        var (start, catalog) = (context.Text.Length, pages.File.Catalog);
        var extras = new PdfExtras(catalog, context);
        var anyPageRead = false;
        for (var (index, count) = (0, pages.Count); index < count && !context.Text.IsFull; index++)
        {
            context.StartPage(index + 1);
            anyPageRead |= WritePage(pages, index, extras, context);
        }

        context.EndPage();
        extras.WriteBookmarks();
        extras.WriteAttachments();
        if (!context.Text.IsFull && catalog?.Dictionary("AcroForm") is { } form) PdfForm.Write(form, context);
        if (!anyPageRead && pages.Count > 0 && context.Text.Length == start && !context.Text.IsFull)
        {
            throw new ExtractionException(ExtractionFailure.Unreadable, "The PDF is damaged: none of its pages can be read.");
        }
    }

    /// <summary>Writes all that belongs to one page: what it draws, what OCR finds on it, and its annotations.</summary>
    private static bool WritePage(IPdfPages pages, int index, PdfExtras extras, ExtractionContext context)
    {
        context.Budget.ReportProgress();
        var (start, page) = (context.Text.Length, pages.NextPage());
        var read = pages.WriteText(index, page, context.Text);
        if (context.UsesOcr && context.Text.IsBlankFrom(start)) Recognize(pages.Document, index, context);
        if (page is not null) extras.WriteAnnotations(page);
        if (read) context.Text.EndBlock();
        return read;
    }

    private static void Recognize(PdfiumDocument document, int index, ExtractionContext context)
    {
        if (PdfiumPageImage.Render(document, index) is var (image, dotsPerInch)) Tesseract.Read(image, context, dotsPerInch);
    }
}
