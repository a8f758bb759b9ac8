using System.Buffers;
using IngestProxy.Extraction.Formats.Pdf.Content;
using IngestProxy.Extraction.Formats.Pdf.Fonts;
using IngestProxy.Extraction.Formats.Pdf.Lines;
using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.Pdf.Native;

/// <summary>Has PDFium find the glyphs that the pages of one file draw.</summary>
internal sealed unsafe class PdfiumPageReader(ContentCheck check, ExtractionBudget budget)
{
    /// <param name="document">The file in PDFium.</param>
    /// <param name="index">The page.</param>
    /// <param name="dictionary">The same page among the file's objects, if it was found.</param>
    /// <param name="glyphs">Gets the glyphs, in place of those that it has.</param>
    /// <returns>False if the page is missing or damaged.</returns>
    public bool Read(PdfiumDocument document, int index, PdfDictionary? dictionary, PageGlyphs glyphs)
    {
        glyphs.Clear();
        if (dictionary is not null)
        {
            check.NoteDamage(dictionary);
        }

        using var turn = Pdfium.OneAtATime.EnterScope();
        var page = Pdfium.FPDF_LoadPage(document.Handle, index);
        if (page == 0)
        {
            budget.NoteGap(Gaps.Damaged);
            return false;
        }

        nint textPage = 0;
        try
        {
            var objects = PdfiumTextObjects.InContentOrder(page);
            objects.ForEach(PdfiumTextObjects.Reveal);
            textPage = Pdfium.FPDFText_LoadPage(page);

            // Only for these two kinds of text does PDFium's own order of characters matter.
            var hasRightToLeft = HasRightToLeft(textPage);
            if (hasRightToLeft || objects.Exists(PdfiumTextObjects.HasActualText))
            {
                TurnUpright(page, ref textPage);
            }

            var count = Pdfium.FPDFText_CountChars(textPage);
            if (count <= 0)
            {
                return true;
            }

            var drawing = glyphs.Drawing is null ? null : new PdfiumDrawing(glyphs.Drawing);
            drawing?.Read(page);
            var reader = new PdfiumGlyphs(textPage, new UnmappedCodes(dictionary, budget), glyphs, drawing);
            var reordered = hasRightToLeft ? new PdfiumBidiLines(textPage, count, reader.HasMeaning) : null;
            if (!reader.Read(objects, count, reordered))
            {
                budget.NoteGap(Gaps.Damaged);
            }

            return true;
        }
        finally
        {
            Pdfium.FPDFText_ClosePage(textPage);
            Pdfium.FPDF_ClosePage(page);
        }
    }

    private static bool HasRightToLeft(nint textPage)
    {
        var count = Pdfium.FPDFText_CountChars(textPage);
        if (count <= 0)
        {
            return false;
        }

        // A character may take two units, and a NUL ends the text.
        var buffer = ArrayPool<char>.Shared.Rent((2 * count) + 1);
        int length;
        fixed (char* start = buffer)
        {
            length = Pdfium.FPDFText_GetText(textPage, 0, count, start);
        }

        var found = BidiLine.HasRightToLeft(buffer.AsSpan(0, Math.Max(length - 1, 0)));
        ArrayPool<char>.Shared.Return(buffer);
        return found;
    }

    // PDFium makes its lines by where text is shown, and so scrambles a page that is shown on its side or upside down.
    private static void TurnUpright(nint page, ref nint textPage)
    {
        const int Samples = 16;
        var count = Pdfium.FPDFText_CountChars(textPage);
        var shown = Pdfium.FPDFPage_GetRotation(page) & 3;
        Span<int> votes = stackalloc int[4];
        for (var index = 0; index < count; index += (count / Samples) + 1)
        {
            if (Pdfium.FPDFText_GetUnicode(textPage, index) <= ' ')
            {
                continue;
            }

            votes[PdfiumBidiLines.QuarterTurns(textPage, index)]++;
        }

        var upright = shown;
        for (var turns = 0; turns < votes.Length; turns++)
        {
            upright = votes[turns] > votes[upright] ? turns : upright;
        }

        if (upright == shown)
        {
            return;
        }

        Pdfium.FPDFText_ClosePage(textPage);
        Pdfium.FPDFPage_SetRotation(page, upright);
        textPage = Pdfium.FPDFText_LoadPage(page);
    }
}
