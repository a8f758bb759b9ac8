using IngestProxy.Extraction.Formats.Pdf.Native;
using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Ocr;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Pdf;

/// <summary>
/// PDF, in Tika's order: each page with its annotations, then bookmarks, attached files and the form. PDFium opens the file and reads
/// the text of its pages; everything else comes from the file's objects.
/// </summary>
internal sealed class PdfExtractor : IFormatExtractor
{
    // The images of a smaller file cost too little memory to be worth a look at every object.
    private const int LargeFileBytes = 16 << 20;

    public void Extract(DocumentInput input, ExtractionContext context)
    {
        using var mended = new Spool();
        var password = context.Request.Password;
        using var document = PdfiumDocument.Open(input.Bytes, password)
            ?? (PdfRepair.TryWrite(input.Bytes, mended, context.Budget) ? PdfiumDocument.Open(mended.Complete(), password) : null)
            ?? throw new ExtractionException(ExtractionFailure.Unreadable, "The PDF is damaged or incomplete: its pages cannot be found.");
        using var plainCopy = new Spool();
        var file = document.IsPlain ? new PdfFile(input.Bytes, context.Budget) : null;
        var hidesImages = input.Bytes.Length >= LargeFileBytes && !context.UsesOcr;
        if (file?.Catalog?.Dictionary("Pages") is null)
        {
            hidesImages = false;
            document.WritePlainCopy(plainCopy, context.Budget);
            file = new PdfFile(plainCopy.Complete(), context.Budget);
        }

        context.Metadata.Pages = document.PageCount;
        PdfProperties.Write(file, PdfFile.VersionOf(input.Bytes.Span), context);
        if (!context.Request.Fields.NeedsText) return;

        // PDFium copies each image that a page draws, and keeps it until the file is closed.
        using var withoutImages = hidesImages ? PdfiumDocument.OpenWithout(input.Bytes, file.FindImages()) : null;
        var (start, extras) = (context.Text.Length, new PdfExtras(file.Catalog, context));
        var anyPageRead = WritePages(withoutImages ?? document, extras, context);
        extras.WriteBookmarks();
        extras.WriteAttachments();
        if (!context.Text.IsFull && file.Catalog?.Dictionary("AcroForm") is { } form) PdfForm.Write(form, context);
        if (!anyPageRead && document.PageCount > 0 && context.Text.Length == start && !context.Text.IsFull)
        {
            throw new ExtractionException(ExtractionFailure.Unreadable, "The PDF is damaged: none of its pages can be read.");
        }
    }

    private static bool WritePages(PdfiumDocument document, PdfExtras extras, ExtractionContext context)
    {
        var anyRead = false;
        using var pages = extras.Pages().GetEnumerator();
        for (var (index, count) = (0, document.PageCount); index < count && !context.Text.IsFull; index++)
        {
            context.Budget.ReportProgress();
            var start = context.Text.Length;
            var read = PdfiumPageText.Write(document, index, context.Text);
            if (context.UsesOcr && context.Text.IsBlankFrom(start) && PdfiumPageImage.Render(document, index) is var (image, dotsPerInch))
            {
                Tesseract.Read(image, context, dotsPerInch);
            }

            if (pages.MoveNext()) extras.WriteAnnotations(pages.Current);
            if (read) context.Text.EndBlock();
            anyRead |= read;
        }

        return anyRead;
    }
}
