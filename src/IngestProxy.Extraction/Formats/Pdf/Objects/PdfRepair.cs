using System.Buffers;
using System.Text;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.Pdf.Objects;

/// <summary>
/// Mends a PDF that was cut short. PDFium finds objects without cross-references, but gives up without a trailer.
/// </summary>
internal static class PdfRepair
{
    /// <summary>
    /// Writes the whole objects, a new trailer and, if the catalog was lost too, one of the pages that are left.
    /// </summary>
    /// <returns>False if there is nothing to save.</returns>
    public static bool TryWrite(ReadOnlyMemory<byte> bytes, Spool mended, ExtractionBudget budget)
    {
        var file = new PdfFile(bytes, budget);
        var pages = new SortedSet<long>();
        long highest = 0,
            info = 0,
            catalog = 0;
        var end = 0;
        var hasPageTree = false;
        for (int length; (length = bytes.Span[end..].IndexOf("endobj"u8)) >= 0; end += length + "endobj".Length)
        {
            budget.ReportProgress();
            var (number, value) = ReadObject(file, bytes.Slice(end, length));
            highest = Math.Max(highest, number);
            if (value is not PdfDictionary found)
            {
                continue;
            }

            // The key was made from the lost trailer's ID, and without it the text would be noise.
            if (found.Name("Filter") is "Standard")
            {
                return false;
            }

            if (found.Name("Type") is "Catalog")
            {
                catalog = number;
            }
            else if (found.Name("Type") is "Page")
            {
                pages.Add(number);
            }
            else if (found.Name("Type") is "Pages" or "ObjStm")
            {
                hasPageTree = true;
            }
            else if (found["Producer"] is not null)
            {
                info = number;
            }
        }

        var ending = "\n";
        if (catalog == 0 || !hasPageTree)
        {
            if (pages.Count == 0)
            {
                return false;
            }

            // Nothing tells how many pages there were.
            budget.NoteGap(Gaps.Damaged);
            catalog = highest + 1;
            ending +=
                $"{catalog} 0 obj <</Type/Catalog/Pages {catalog + 1} 0 R>> endobj\n{catalog + 1} 0 obj "
                + "<</Type/Pages/Count "
                + $"{pages.Count}/Kids[{string.Concat(pages.Select(page => $"{page} 0 R "))}]>> endobj\n";
        }

        mended.Write(bytes.Span[..end]);
        mended.Write(Encoding.ASCII.GetBytes($"{ending}trailer <</Root {catalog} 0 R/Info {info} 0 R>>\n"));
        return true;
    }

    /// <summary>
    /// Whether a whole file is followed by an update that is cut short, so that the file reads as it was before.
    /// </summary>
    public static bool HasLostUpdate(ReadOnlySpan<byte> bytes)
    {
        var last = bytes.LastIndexOf("startxref"u8);
        if (last < 0)
        {
            return false;
        }

        var tail = bytes[(last + "startxref".Length)..].TrimStart("\r\n "u8);

        // The first trailer of a linearized file has the offset 0, and all pages follow it.
        var isLinearized = tail is [(byte)'0', not (>= (byte)'0' and <= (byte)'9'), ..];
        return !isLinearized && tail.IndexOf(" obj"u8) >= 0 && tail.IndexOf("trailer"u8) < 0;
    }

    // The header or an older cross-reference section may come before the object's own "N G obj".
    private static (long Number, object? Value) ReadObject(PdfFile file, ReadOnlyMemory<byte> stretch)
    {
        var keyword = stretch.Span.IndexOf(" obj"u8);
        if (keyword < 0)
        {
            return (-1, null);
        }

        var start = stretch.Span[..keyword].TrimEnd("0123456789"u8).TrimEnd((byte)' ').TrimEnd("0123456789"u8).Length;
        var parser = new PdfParser(new PdfOrigin(file, stretch), start);
        return parser.ReadObjectNumber() is >= 0 and var number ? (number, parser.ReadBody()) : (-1, null);
    }
}
