using System.Runtime.InteropServices;

namespace IngestProxy.Extraction.Formats.Pdf.Native;

/// <summary>The objects that PDFium makes of a page's text operators.</summary>
internal static class PdfiumTextObjects
{
    // In points: PDFium gives no characters for an object that is narrower than half of this.
    private const float LeastInk = 0.02f;

    /// <summary>
    /// All of a page, in the order of its content. PDFium gives their characters in an order of its own.
    /// </summary>
    public static List<nint> InContentOrder(nint page)
    {
        var found = new List<nint>();
        for (int index = 0, count = Pdfium.FPDFPage_CountObjects(page); index < count; index++)
        {
            Collect(Pdfium.FPDFPage_GetObject(page, index), found);
        }

        return found;
    }

    /// <summary>
    /// Has PDFium give the characters of an object that leaves no ink, which it would pass over: a lone space, or
    /// glyphs of a font that is neither in the file nor on this machine, as is usual for Chinese and Japanese. An
    /// outline gives the object a width. Only the page in memory changes.
    /// </summary>
    public static void Reveal(nint text)
    {
        if (Pdfium.FPDFPageObj_GetBounds(text, out var left, out _, out var right, out _) == 0)
        {
            return;
        }

        if (right - left >= LeastInk)
        {
            return;
        }

        _ = Pdfium.FPDFTextObj_SetTextRenderMode(text, Pdfium.StrokedText);
        _ = Pdfium.FPDFPageObj_SetStrokeWidth(text, 1);

        // This moves nothing, but has the object measured again.
        Pdfium.FPDFPageObj_Transform(text, 1, 0, 0, 1, 0, 0);
    }

    /// <summary>Whether other text stands for its glyphs (ISO 32000-1, 14.9.4).</summary>
    public static bool HasActualText(nint text)
    {
        for (int index = 0, count = Pdfium.FPDFPageObj_CountMarks(text); index < count; index++)
        {
            var mark = Pdfium.FPDFPageObj_GetMark(text, new CULong((uint)index));
            if (Pdfium.FPDFPageObjMark_GetParamValueType(mark, "ActualText") == Pdfium.StringValue)
            {
                return true;
            }
        }

        return false;
    }

    // PDFium limits how deep forms lie within forms, and so this recursion.
    private static void Collect(nint item, List<nint> found)
    {
        var kind = Pdfium.FPDFPageObj_GetType(item);
        if (kind == Pdfium.TextObject)
        {
            found.Add(item);
        }

        if (kind != Pdfium.FormObject)
        {
            return;
        }

        for (int index = 0, count = Pdfium.FPDFFormObj_CountObjects(item); index < count; index++)
        {
            Collect(Pdfium.FPDFFormObj_GetObject(item, new CULong((uint)index)), found);
        }
    }
}
