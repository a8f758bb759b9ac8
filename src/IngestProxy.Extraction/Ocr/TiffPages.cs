using System.Buffers.Binary;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Ocr;

/// <summary>
/// Reads the pages of a TIFF side by side, each in a Tesseract process of its own, if cores are idle.
/// </summary>
internal static class TiffPages
{
    // Each process gets the whole file, and holds it twice.
    private const int LargestSharedFile = 64 << 20;

    private const int MaxPages = 10_000;

    /// <summary>Returns the same pages as <see cref="Tesseract.Read"/> does for the whole file.</summary>
    public static List<OcrPage> Read(ReadOnlyMemory<byte> file, ExtractionContext context, bool findsOrientation)
    {
        var options = new TesseractOptions { FindsOrientation = findsOrientation };
        var count = file.Length <= LargestSharedFile ? Count(file.Span) : 0;
        if (count < 2 || context.Budget.BorrowCores(OcrReadAhead.MaxSpareCores) == 0)
        {
            return Tesseract.Read(file, context, options, context.Budget.Cancellation);
        }

        OcrWork? Prepare(int index)
        {
            if (index >= count)
            {
                return null;
            }

            var onePage = options with { OnlyPage = index };
            return cancellation => Tesseract.Read(file, context, onePage, cancellation).FirstOrDefault();
        }

        // As Tesseract does with a whole file, the loop ends at the first page that cannot be decoded.
        using var readAhead = new OcrReadAhead(context.Budget);
        List<OcrPage> pages = [];
        while (readAhead.Read(pages.Count, () => Prepare(pages.Count), Prepare) is { } page)
        {
            page.Number = pages.Count + 1;
            pages.Add(page);
        }

        return pages;
    }

    /// <summary>Counts the pages by following the chain of image file directories (TIFF 6.0, section 2).</summary>
    /// <returns>Zero for a BigTIFF, and for a chain that is damaged or too long.</returns>
    public static int Count(ReadOnlySpan<byte> file)
    {
        const int HeaderLength = 8;
        const int EntryLength = 12;
        var isBigEndian = file.StartsWith("MM\0*"u8);
        if (file.Length < HeaderLength || !(isBigEndian || file.StartsWith("II*\0"u8)))
        {
            return 0;
        }

        long linkAt = HeaderLength - sizeof(uint);
        for (var count = 0; count <= MaxPages && linkAt + sizeof(uint) <= file.Length; count++)
        {
            var link = file[(int)linkAt..];
            long directoryAt = isBigEndian
                ? BinaryPrimitives.ReadUInt32BigEndian(link)
                : BinaryPrimitives.ReadUInt32LittleEndian(link);
            if (directoryAt == 0)
            {
                return count;
            }

            if (directoryAt + sizeof(ushort) > file.Length)
            {
                return 0;
            }

            var directory = file[(int)directoryAt..];
            var entries = isBigEndian
                ? BinaryPrimitives.ReadUInt16BigEndian(directory)
                : BinaryPrimitives.ReadUInt16LittleEndian(directory);
            linkAt = directoryAt + sizeof(ushort) + (entries * EntryLength);
        }

        return 0;
    }
}
