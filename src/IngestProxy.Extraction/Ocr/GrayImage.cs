using System.Text;
using IngestProxy.Extraction.Input;
using StbImageSharp;

namespace IngestProxy.Extraction.Ocr;

/// <summary>A picture with a byte for each pixel, laid out as the portable gray map that Tesseract reads.</summary>
internal sealed class GrayImage
{
    // These are Exif's orientations, named by the turn that puts the picture upright.
    public const int Upright = 1;
    public const int HalfTurn = 3;
    public const int TurnRight = 6;
    public const int TurnLeft = 8;

    // A decoder needs up to six bytes for each pixel, and must leave Tesseract room within the worker's memory.
    private const long MaxDecodedPixels = 50_000_000;

    private readonly int _headerLength;

    /// <summary>Makes a white picture.</summary>
    public GrayImage(int width, int height)
    {
        var header = Encoding.ASCII.GetBytes($"P5\n{width} {height}\n255\n");
        Width = width;
        Height = height;
        _headerLength = header.Length;
        File = new byte[header.Length + (width * height)];
        header.CopyTo(File, 0);
        Pixels.Fill(byte.MaxValue);
    }

    public int Width { get; }

    public int Height { get; }

    public byte[] File { get; }

    /// <summary>The pixels, row by row from the top.</summary>
    public Span<byte> Pixels => File.AsSpan(_headerLength);

    /// <summary>The resolution. If it is null, Tesseract judges the resolution from the print.</summary>
    public int? DotsPerInch { get; init; }

    /// <returns>Null unless the file is an undamaged JPEG, PNG, GIF or BMP of a moderate size.</returns>
    public static GrayImage? Decode(ReadOnlyMemory<byte> file, string mediaType)
    {
        if (mediaType is not ("image/jpeg" or "image/png" or "image/gif" or "image/bmp"))
        {
            return null;
        }

        try
        {
            using var stream = new MemoryReadStream(file);
            if (ImageInfo.FromStream(stream) is not { } size || (long)size.Width * size.Height > MaxDecodedPixels)
            {
                return null;
            }

            stream.Position = 0;
            var hasAlpha = mediaType != "image/jpeg";
            var decoded = ImageResult.FromStream(stream, hasAlpha ? ColorComponents.GreyAlpha : ColorComponents.Grey);
            return OnWhite(decoded, hasAlpha);
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            // The library has no exception of its own for bad input. Tesseract then decodes the file itself.
            return null;
        }
    }

    /// <summary>The picture as a viewer would show it if its file had this orientation (Exif 2.32, tag 274).</summary>
    public GrayImage Oriented(int orientation)
    {
        if (orientation is < 2 or > 8)
        {
            return this;
        }

        var swapsSides = orientation >= 5;
        var startsAtRight = orientation is 2 or 3 or 7 or 8;
        var startsAtBottom = orientation is 3 or 4 or 6 or 7;
        var shown = new GrayImage(swapsSides ? Height : Width, swapsSides ? Width : Height)
        {
            DotsPerInch = DotsPerInch,
        };
        var source = Pixels;
        var target = shown.Pixels;
        for (var y = 0; y < Height; y++)
        {
            var row = source.Slice((startsAtBottom ? Height - 1 - y : y) * Width, Width);
            for (var x = 0; x < Width; x++)
            {
                var sourceX = startsAtRight ? Width - 1 - x : x;
                var targetAt = swapsSides ? (x * Height) + y : (y * Width) + x;
                target[targetAt] = row[sourceX];
            }
        }

        return shown;
    }

    private static GrayImage OnWhite(ImageResult decoded, bool hasAlpha)
    {
        var image = new GrayImage(decoded.Width, decoded.Height);
        var pixels = image.Pixels;
        if (!hasAlpha)
        {
            decoded.Data.CopyTo(pixels);
            return image;
        }

        for (var at = 0; at < pixels.Length; at++)
        {
            var darkness = byte.MaxValue - decoded.Data[2 * at];
            var opacity = decoded.Data[(2 * at) + 1];
            pixels[at] = (byte)(byte.MaxValue - (darkness * opacity / byte.MaxValue));
        }

        return image;
    }
}
