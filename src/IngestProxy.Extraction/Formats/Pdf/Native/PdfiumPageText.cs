using System.Buffers;
using System.Text;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Pdf.Native;

/// <summary>The text that a page's content draws, as PDFium finds it.</summary>
internal static unsafe class PdfiumPageText
{
    // PDFium puts U+FFFE or U+0002 for a hyphen and the end of the line after it, and CR LF for any other end of a line.
    private static readonly SearchValues<char> Marks = SearchValues.Create("\r\uFFFE\u0002\0");

    /// <returns>False if the page is missing or damaged.</returns>
    public static bool Write(PdfiumDocument document, int index, TextSink sink)
    {
        var page = Pdfium.FPDF_LoadPage(document.Handle, index);
        if (page == 0) return false;
        sink.EndBlock();
        var textPage = Pdfium.FPDFText_LoadPage(page);
        try
        {
            var count = Pdfium.FPDFText_CountChars(textPage);
            if (count <= 0) return true;

            // A character may take two units, and a NUL ends the text.
            var buffer = ArrayPool<char>.Shared.Rent((2 * count) + 1);
            int length;
            fixed (char* start = buffer) length = Pdfium.FPDFText_GetText(textPage, 0, count, start);
            var text = buffer.AsSpan(0, Math.Max(length - 1, 0));
            WriteLines(BidiLine.HasRightToLeft(text) ? InReadingOrder(textPage, count) : text, sink);
            ArrayPool<char>.Shared.Return(buffer);
            return true;
        }
        finally
        {
            Pdfium.FPDFText_ClosePage(textPage);
            Pdfium.FPDF_ClosePage(page);
        }
    }

    // PDFium gets the letters of a right-to-left word right, but not the order of words where the directions mix.
    private static string InReadingOrder(nint textPage, int count)
    {
        var page = new StringBuilder();
        for (var index = 0; index < count;)
        {
            var (asFound, line, upright) = (new StringBuilder(), new BidiLine(), true);
            var end = "";
            while (index < count && end is "")
            {
                var code = Pdfium.FPDFText_GetUnicode(textPage, index);
                end = code switch { '\n' => "\n", 2 or 0xFFFE => "-\n", _ => "" };
                if (end is "" && code is not (0 or '\r') && Pdfium.FPDFText_GetLooseCharBox(textPage, index, out var box) != 0)
                {
                    upright &= code is ' ' || Math.Cos(Pdfium.FPDFText_GetCharAngle(textPage, index)) > 0.9;
                    foreach (var unit in code is > 0xFFFF and <= 0x10FFFF ? char.ConvertFromUtf32((int)code) : ((char)code).ToString())
                    {
                        asFound.Append(unit);
                        line.Add(unit, box.Left, box.Right, box.Top - box.Bottom);
                    }
                }

                index++;
            }

            page.Append(upright && BidiLine.HasRightToLeft(asFound.ToString()) ? line.ToString() : asFound.ToString()).Append(end);
        }

        return page.ToString();
    }

    private static void WriteLines(ReadOnlySpan<char> text, TextSink sink)
    {
        for (int at; (at = text.IndexOfAny(Marks)) >= 0; text = text[(at + 1)..])
        {
            sink.Append(text[..at]);
            if (text[at] is '\uFFFE' or '\u0002') sink.Append("-\n");
            else if (text[at..] is ['\r', not '\n', ..]) sink.Append(' ');
        }

        sink.Append(text);
        sink.Append("\n\n");
    }
}
