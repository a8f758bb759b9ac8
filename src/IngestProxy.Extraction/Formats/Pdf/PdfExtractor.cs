using IngestProxy.Extraction.Formats.Pdf.Layout;
using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Ocr;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Pdf;

/// <summary>
/// PDF, in Tika's order: each page with its annotations, then bookmarks, attached files and the form. The text of a
/// page comes from the fast path or from PDFium; everything else comes from the file's objects. The structure is
/// reported apart from that plain text, by a <see cref="DocumentLayout"/>.
/// </summary>
internal sealed class PdfExtractor : IFormatExtractor
{
    public void Extract(DocumentInput input, ExtractionContext context)
    {
        if (context.Budget.Options.PdfFastPath && TryFastPath(input, context))
        {
            return;
        }

        try
        {
            using var pages = new PdfiumPages(input.Bytes, context);
            Write(pages, input, context);
        }
        catch (PdfDoubtException doubt)
        {
            throw new InvalidDataException($"it has {doubt.Message}.", doubt);
        }
    }

    public static void Write(IPdfPages pages, DocumentInput input, ExtractionContext context)
    {
        context.Metadata.Pages = pages.Count;
        PdfProperties.Write(pages.File, PdfFile.VersionOf(input.Bytes.Span), context);
        if (!context.Request.Fields.NeedsText)
        {
            return;
        }

        var start = context.Text.Length;
        var catalog = pages.File.Catalog;
        var extras = new PdfExtras(catalog, context);
        var layout = context.Text.WantsStructure ? new DocumentLayout(context, pages.File) : null;
        var anyPageRead = false;
        try
        {
            using var scans = new ScannedPages(pages, context);
            for (var (index, count) = (0, pages.Count); index < count && !context.Text.IsFull; index++)
            {
                context.StartPage(index + 1);
                anyPageRead |= WritePage(pages, index, scans, extras, layout, context);
            }
        }
        finally
        {
            // An embedded file that fails keeps its pages so far.
            layout?.Flush(TextSink.NoPage);
        }

        context.EndPage();
        extras.WriteBookmarks();
        extras.WriteAttachments();
        if (!context.Text.IsFull && catalog?.Dictionary("AcroForm") is { } form)
        {
            PdfForm.Write(form, layout?.PlacedFields, context);
        }

        if (!anyPageRead && pages.Count > 0 && context.Text.Length == start && !context.Text.IsFull)
        {
            throw new ExtractionException(
                ExtractionFailure.Unreadable,
                "The PDF is damaged: none of its pages can be read."
            );
        }
    }

    // Whatever goes wrong on the fast path, PDFium may still read the file. A limit or an outage would only be met
    // again.
    private static bool TryFastPath(DocumentInput input, ExtractionContext context)
    {
        var startOver = context.Mark();
        try
        {
            using var fast = FastPages.Open(input.Bytes, context);
            if (fast is not null)
            {
                Write(fast, input, context);
            }

            return fast is not null;
        }
        catch (Exception fault) when (fault is OutOfMemoryException || !ParserFaults.FailsHostToo(fault))
        {
            var isForeseen = fault is PdfDoubtException or OutOfMemoryException or DllNotFoundException;
            if (!isForeseen)
            {
                context.Budget.BugStack ??= ParserFaults.Classify(context.MediaType, fault).BugStack;
            }

            startOver();
            return false;
        }
    }

    /// <summary>
    /// Writes all that belongs to one page: what it draws, what OCR finds on it, and its annotations.
    /// </summary>
    private static bool WritePage(
        IPdfPages pages,
        int index,
        ScannedPages scans,
        PdfExtras extras,
        DocumentLayout? layout,
        ExtractionContext context
    )
    {
        context.Budget.ReportProgress();
        var page = pages.NextPage();
        var (read, scan, replacesText) = WritePlainText(pages, index, page, scans, context);
        var isOnlyScan = scan is not null && (replacesText || pages.LastPage.Lines.Text.IsEmpty);
        if (read && !isOnlyScan)
        {
            layout?.Add(index + 1, pages.LastPage, page);
        }

        if (scan is not null)
        {
            layout?.Add(index + 1, scan, isOnlyScan ? page : null);
        }

        // A file that is attached to a page follows that page.
        if (page is not null)
        {
            extras.WriteAnnotations(page, beforeFile: () => layout?.Flush(index + 1));
        }

        if (read)
        {
            context.Text.AppendPlainOnly("\n");
        }

        return read;
    }

    private static (bool IsRead, OcrPage? Scan, bool ReplacesText) WritePlainText(
        IPdfPages pages,
        int index,
        PdfDictionary? page,
        ScannedPages scans,
        ExtractionContext context
    )
    {
        context.Text.MarkPlainOnlyStart();
        try
        {
            var start = context.Text.Position;
            if (!pages.WriteText(index, page, context.Text))
            {
                return default;
            }

            var (scan, replacesText) = scans.Complete(index, page, start);
            return (true, scan, replacesText);
        }
        finally
        {
            context.Text.MarkPlainOnlyEnd();
        }
    }
}
