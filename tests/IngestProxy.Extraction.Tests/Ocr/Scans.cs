using System.Text;
using IngestProxy.Extraction.Ocr;
using IngestProxy.Extraction.Tests.Formats.Pdf;

namespace IngestProxy.Extraction.Tests.Ocr;

/// <summary>Builds scans from the page of docs/examples/tides.pdf, rendered at 150 dots an inch.</summary>
internal static class Scans
{
    public const string Sentence = "High water reaches the lighthouse steps at noon.";

    /// <summary>Where a picture lies on a page of 400 by 400 points.</summary>
    public const string Upright = "365 0 0 43 20 200",
        UpsideDown = "-365 0 0 -43 385 200";
    public const string TopToLeft = "0 365 -43 0 200 20",
        TopToRight = "0 -365 43 0 200 385";

    public static byte[] Png => Reader.Sample("Images/scan.png");

    /// <summary>A page with the picture, and with these operators for text.</summary>
    /// <param name="text">Is shown near the page's bottom.</param>
    /// <param name="place">The picture's matrix.</param>
    /// <param name="fillsPage">Whether a white picture covers the whole page beneath it.</param>
    public static byte[] Page(string text, string place = Upright, bool fillsPage = false)
    {
        // The bitmap's rows follow its header, in the layout that a PDF's one-bit image has too.
        var rows = Convert.ToHexString(Reader.Sample("Images/scan.pbm").AsSpan("P4\n760 90\n".Length));
        var paper = fillsPage ? "q 400 0 0 400 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G /F /AHx ID FF> EI Q" : "";
        return new PdfBuilder
        {
            Page = "/CropBox[0 0 400 400]",
            Content =
                $"ET {paper} q {place} cm BI /W 760 /H 90 /BPC 1 /CS /G /D [1 0] /F /AHx "
                + $"ID {rows}> EI Q BT 20 150 Td {text}",
        }.Build();
    }

    /// <summary>The JPEG has rows for columns, which only the Exif orientation 5 puts right.</summary>
    // csharpier-ignore
    public static byte[] MirroredPhoto()
    {
        byte[] exif =
        [
            .. "Exif\0\0MM"u8,
            0, 42, 0, 0, 0, 8, 0, 1, 0x01, 0x12, 0, 3, 0, 0, 0, 1, 0, 5, 0, 0, 0, 0, 0, 0,
        ];
        return
        [
            0xFF,
            0xD8,
            0xFF,
            0xE1,
            0,
            (byte)(exif.Length + 2),
            .. exif,
            .. Reader.Sample("Images/transposed.jpg").AsSpan(2),
        ];
    }

    public static GrayImage Gray(int orientation) => GrayImage.Decode(Png, "image/png")!.Oriented(orientation);

    /// <summary>Of 24 bits a pixel, with its rows from the top.</summary>
    public static byte[] Bmp(GrayImage image)
    {
        var padding = new byte[-(3 * image.Width) & 3];
        byte[] pixels =
        [
            .. image
                .Pixels.ToArray()
                .Chunk(image.Width)
                .SelectMany(row => row.SelectMany(gray => new[] { gray, gray, gray }).Concat(padding)),
        ];
        int[] header =
        [
            54 + pixels.Length,
            0,
            54,
            40,
            image.Width,
            -image.Height,
            (24 << 16) | 1,
            0,
            pixels.Length,
            5906,
            5906,
            0,
            0,
        ];
        return [.. "BM"u8, .. header.SelectMany(BitConverter.GetBytes), .. pixels];
    }

    /// <summary>Uncompressed, with its directory first.</summary>
    public static byte[] Tiff(GrayImage image)
    {
        const int Long = 4,
            PixelsAt = 8 + 2 + (8 * 12) + 4;
        (int Tag, int Value)[] entries =
        [
            (256, image.Width),
            (257, image.Height),
            (258, 8),
            (259, 1),
            (262, 1),
            (273, PixelsAt),
            (278, image.Height),
            (279, image.Pixels.Length),
        ];
        var directory = entries
            .SelectMany(entry => new[] { (Long << 16) | entry.Tag, 1, entry.Value })
            .SelectMany(BitConverter.GetBytes);
        return
        [
            .. Encoding.ASCII.GetBytes("II*\0"),
            8,
            0,
            0,
            0,
            (byte)entries.Length,
            0,
            .. directory,
            0,
            0,
            0,
            0,
            .. image.Pixels,
        ];
    }
}
