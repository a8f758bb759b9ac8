using System.Text;

namespace IngestProxy.Extraction.Formats.Pdf.Native;

/// <summary>Draws a page for OCR.</summary>
internal static unsafe class PdfiumPageImage
{
    private const int PointsPerInch = 72;

    // What Tesseract reads best. A page larger than A2 gets less, so that its image stays within bounds.
    private const double BestDotsPerInch = 300;
    private const double MostPixels = 35_000_000;
    private const double LongestSide = 30_000;

    /// <returns>A portable gray map; null if the page cannot be loaded or has nothing on it.</returns>
    public static (byte[] Image, int DotsPerInch)? Render(PdfiumDocument document, int index)
    {
        var page = Pdfium.FPDF_LoadPage(document.Handle, index);
        if (page == 0) return null;
        try
        {
            double width = Pdfium.FPDF_GetPageWidthF(page), height = Pdfium.FPDF_GetPageHeightF(page);
            if (Pdfium.FPDFPage_CountObjects(page) == 0 || !(width >= 1 && height >= 1)) return null;

            var scale = Math.Min(
                BestDotsPerInch / PointsPerInch, Math.Min(Math.Sqrt(MostPixels / (width * height)), LongestSide / Math.Max(width, height)));
            return (Draw(page, (int)Math.Ceiling(width * scale), (int)Math.Ceiling(height * scale)),
                Math.Max(70, (int)(scale * PointsPerInch)));
        }
        finally
        {
            Pdfium.FPDF_ClosePage(page);
        }
    }

    private static byte[] Draw(nint page, int width, int height)
    {
        var header = Encoding.ASCII.GetBytes($"P5\n{width} {height}\n255\n");
        var image = new byte[header.Length + (width * height)];
        header.CopyTo(image, 0);
        image.AsSpan(header.Length).Fill(byte.MaxValue);
        fixed (byte* pixels = &image[header.Length])
        {
            var bitmap = Pdfium.FPDFBitmap_CreateEx(width, height, Pdfium.GrayBitmap, pixels, stride: width);
            Pdfium.FPDF_RenderPageBitmap(bitmap, page, 0, 0, width, height, rotation: 0, flags: 0);
            Pdfium.FPDFBitmap_Destroy(bitmap);
        }

        return image;
    }
}
