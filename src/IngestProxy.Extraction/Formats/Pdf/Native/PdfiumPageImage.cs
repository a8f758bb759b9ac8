using System.Runtime.InteropServices;
using IngestProxy.Extraction.Ocr;

namespace IngestProxy.Extraction.Formats.Pdf.Native;

/// <summary>Draws a page for OCR.</summary>
internal static unsafe partial class PdfiumPageImage
{
    private const int PointsPerInch = 72;

    // What Tesseract reads best. A page larger than A2 gets less, so that its image stays within bounds.
    private const double BestDotsPerInch = 300;
    private const double MostPixels = 35_000_000;
    private const double LongestSide = 30_000;

    // From fpdf_edit.h and fpdfview.h.
    private const string Library = "pdfium";
    private const int TextObject = 1,
        FormObject = 5,
        InvisibleText = 3;

    /// <param name="document">The file.</param>
    /// <param name="index">Of the page.</param>
    /// <param name="withText">False leaves out the page's own text, so that OCR does not read it a second time.</param>
    /// <param name="refusedPixels">A page whose picture would be larger than this is not drawn.</param>
    /// <returns>Null for such a page, and for one that cannot be loaded or has nothing on it.</returns>
    public static GrayImage? Render(
        PdfiumDocument document,
        int index,
        bool withText,
        long refusedPixels = long.MaxValue
    )
    {
        using var turn = Pdfium.OneAtATime.EnterScope();
        var page = Pdfium.FPDF_LoadPage(document.Handle, index);
        if (page == 0)
        {
            return null;
        }

        try
        {
            double width = Pdfium.FPDF_GetPageWidthF(page),
                height = Pdfium.FPDF_GetPageHeightF(page);
            var objects = Pdfium.FPDFPage_CountObjects(page);
            if (objects == 0 || !(width >= 1 && height >= 1))
            {
                return null;
            }

            for (var at = 0; at < objects && !withText; at++)
            {
                HideText(FPDFPage_GetObject(page, at));
            }

            var scale = Math.Min(
                BestDotsPerInch / PointsPerInch,
                Math.Min(Math.Sqrt(MostPixels / (width * height)), LongestSide / Math.Max(width, height))
            );
            if (width * scale * height * scale > refusedPixels)
            {
                return null;
            }

            var image = new GrayImage((int)Math.Ceiling(width * scale), (int)Math.Ceiling(height * scale))
            {
                DotsPerInch = Math.Max(70, (int)(scale * PointsPerInch)),
            };
            Draw(page, image);
            return image;
        }
        finally
        {
            Pdfium.FPDF_ClosePage(page);
        }
    }

    // PDFium itself limits how deep forms are nested.
    private static void HideText(nint item)
    {
        var kind = FPDFPageObj_GetType(item);
        if (kind == TextObject)
        {
            _ = FPDFTextObj_SetTextRenderMode(item, InvisibleText);
        }

        var innerCount = kind == FormObject ? FPDFFormObj_CountObjects(item) : 0;
        for (var at = 0; at < innerCount; at++)
        {
            HideText(FPDFFormObj_GetObject(item, new CULong((uint)at)));
        }
    }

    private static void Draw(nint page, GrayImage image)
    {
        fixed (byte* pixels = image.Pixels)
        {
            var bitmap = Pdfium.FPDFBitmap_CreateEx(
                image.Width,
                image.Height,
                Pdfium.GrayBitmap,
                pixels,
                stride: image.Width
            );
            Pdfium.FPDF_RenderPageBitmap(bitmap, page, 0, 0, image.Width, image.Height, rotation: 0, flags: 0);
            Pdfium.FPDFBitmap_Destroy(bitmap);
        }
    }

    [LibraryImport(Library)]
    private static partial nint FPDFPage_GetObject(nint page, int index);

    [LibraryImport(Library)]
    private static partial int FPDFPageObj_GetType(nint item);

    [LibraryImport(Library)]
    private static partial int FPDFFormObj_CountObjects(nint form);

    [LibraryImport(Library)]
    private static partial nint FPDFFormObj_GetObject(nint form, CULong index);

    [LibraryImport(Library)]
    private static partial int FPDFTextObj_SetTextRenderMode(nint text, int mode);
}
