using System.Buffers;
using System.Text;
using IngestProxy.Extraction.Formats.Pdf.Lines;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Pdf.Native;

/// <summary>The text that a page's content draws, as PDFium finds it.</summary>
internal static unsafe class PdfiumPageText
{
    /// <returns>False if the page is missing or damaged.</returns>
    public static bool Write(PdfiumDocument document, int index, TextSink sink, out PageCharacters characters)
    {
        characters = default;
        var page = Pdfium.FPDF_LoadPage(document.Handle, index);
        if (page == 0) return false;
        sink.EndBlock();
        var textPage = LoadUpright(page);
        try
        {
            var count = Pdfium.FPDFText_CountChars(textPage);
            if (count <= 0) return true;
            characters = CountCharacters(textPage, count);

            // A character may take two units, and a NUL ends the text.
            var buffer = ArrayPool<char>.Shared.Rent((2 * count) + 1);
            int length;
            fixed (char* start = buffer) length = Pdfium.FPDFText_GetText(textPage, 0, count, start);
            var text = buffer.AsSpan(0, Math.Max(length - 1, 0));
            PdfLines.Write(BidiLine.HasRightToLeft(text) ? InReadingOrder(textPage, count) : text, sink);
            ArrayPool<char>.Shared.Return(buffer);
            return true;
        }
        finally
        {
            Pdfium.FPDFText_ClosePage(textPage);
            Pdfium.FPDF_ClosePage(page);
        }
    }

    private static PageCharacters CountCharacters(nint textPage, int count)
    {
        var (drawn, withoutMeaning) = (0, 0);
        for (var index = 0; index < count; index++)
        {
            var character = (char)Pdfium.FPDFText_GetUnicode(textPage, index);
            if (char.IsWhiteSpace(character)) continue;
            drawn++;
            var isUnmapped = Pdfium.FPDFText_HasUnicodeMapError(textPage, index) == 1;
            var isHyphen = character == '\u0002' && !isUnmapped;
            if (isUnmapped || (PageCharacters.HasNoMeaning(character) && !isHyphen)) withoutMeaning++;
        }

        return new PageCharacters(drawn, withoutMeaning);
    }

    // PDFium orders text by where it is shown, and so scrambles a page that is shown on its side or upside down.
    private static nint LoadUpright(nint page)
    {
        const int Samples = 16;
        var textPage = Pdfium.FPDFText_LoadPage(page);
        var (count, shown) = (Pdfium.FPDFText_CountChars(textPage), Pdfium.FPDFPage_GetRotation(page) & 3);
        Span<int> votes = stackalloc int[4];
        for (var index = 0; index < count; index += (count / Samples) + 1)
        {
            if (Pdfium.FPDFText_GetUnicode(textPage, index) > ' ') votes[QuarterTurns(textPage, index)]++;
        }

        var upright = shown;
        for (var turns = 0; turns < votes.Length; turns++) upright = votes[turns] > votes[upright] ? turns : upright;
        if (upright == shown) return textPage;

        Pdfium.FPDFText_ClosePage(textPage);
        Pdfium.FPDFPage_SetRotation(page, upright);
        return Pdfium.FPDFText_LoadPage(page);
    }

    // How often the page must be turned clockwise for a character to stand upright.
    private static int QuarterTurns(nint textPage, int index) =>
        -(int)Math.Round(Pdfium.FPDFText_GetCharAngle(textPage, index) / (Math.PI / 2)) & 3;

    private static (double Left, double Right, double Height) AlongBaseline(Pdfium.Box box, int quarterTurns) => quarterTurns switch
    {
        0 => (box.Left, box.Right, box.Top - box.Bottom),
        1 => (box.Bottom, box.Top, box.Right - box.Left),
        2 => (-box.Right, -box.Left, box.Top - box.Bottom),
        _ => (-box.Top, -box.Bottom, box.Right - box.Left),
    };

    // PDFium gets the letters of a right-to-left word right, but not the order of words where the directions mix.
    private static string InReadingOrder(nint textPage, int count)
    {
        var page = new StringBuilder();
        for (var index = 0; index < count;)
        {
            var (asFound, line, isStraight) = (new StringBuilder(), new BidiLine(), true);
            int? turns = null;
            var end = "";
            while (index < count && end is "")
            {
                var code = Pdfium.FPDFText_GetUnicode(textPage, index);
                end = code switch { '\n' => "\n", 2 or 0xFFFE => "-\n", _ => "" };
                if (end is "" && code is not (0 or '\r') && Pdfium.FPDFText_GetLooseCharBox(textPage, index, out var box) != 0)
                {
                    if (code is not ' ') isStraight &= QuarterTurns(textPage, index) == (turns ??= QuarterTurns(textPage, index));
                    var (left, right, height) = AlongBaseline(box, turns ?? 0);
                    foreach (var unit in code is > 0xFFFF and <= 0x10FFFF ? char.ConvertFromUtf32((int)code) : ((char)code).ToString())
                    {
                        asFound.Append(unit);
                        line.Add(unit, left, right, height);
                    }
                }

                index++;
            }

            page.Append(isStraight && BidiLine.HasRightToLeft(asFound.ToString()) ? line.ToString() : asFound.ToString()).Append(end);
        }

        return page.ToString();
    }
}
