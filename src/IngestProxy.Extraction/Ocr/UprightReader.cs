using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Ocr;

/// <summary>
/// Reads a picture whichever way up it lies. Most lie upright and are read once. A doubtful one is read again in other
/// positions, which works on a few lines too, where Tesseract's own search for the orientation gives up.
/// </summary>
internal sealed class UprightReader(ExtractionContext context, CancellationToken cancellation)
{
    public OcrPage Read(GrayImage image) => BestTurn(image, ReadAsItLies(image));

    /// <param name="file">
    /// A file of the context's type, which must be one that Tesseract <see cref="Tesseract.Reads"/>.
    /// </param>
    /// <param name="orientation">The orientation that the file's Exif data gives.</param>
    public List<OcrPage> ReadFile(ReadOnlyMemory<byte> file, int orientation)
    {
        // Tesseract heeds the orientation only of a TIFF.
        var shown =
            orientation == GrayImage.Upright ? null : GrayImage.Decode(file, context.MediaType)?.Oriented(orientation);
        if (shown is not null)
        {
            return [Read(shown)];
        }

        var pages = ReadPages(file, findsOrientation: false);
        if (!pages.Exists(page => page.IsDoubtful))
        {
            return pages;
        }

        if (GrayImage.Decode(file, context.MediaType) is { } image)
        {
            return [BestTurn(image, pages[0])];
        }

        // The other formats cannot be decoded here, so Tesseract is asked to turn them.
        var turned = ReadPages(file, findsOrientation: true).ToLookup(page => page.Number);
        return pages.ConvertAll(page => turned[page.Number].FirstOrDefault() is { } other ? Better(page, other) : page);
    }

    private static OcrPage Better(OcrPage first, OcrPage second) =>
        second.SureCharacters > first.SureCharacters ? second : first;

    private List<OcrPage> ReadPages(ReadOnlyMemory<byte> file, bool findsOrientation) =>
        context.MediaType is "image/tiff"
            ? TiffPages.Read(file, context, findsOrientation)
            : Tesseract.Read(file, context, new TesseractOptions { FindsOrientation = findsOrientation }, cancellation);

    private OcrPage BestTurn(GrayImage image, OcrPage asItLies)
    {
        var best = asItLies;
        foreach (var turn in (int[])[GrayImage.HalfTurn, GrayImage.TurnRight, GrayImage.TurnLeft])
        {
            if (!best.IsDoubtful)
            {
                break;
            }

            best = Better(best, ReadAsItLies(image.Oriented(turn)));
        }

        return best;
    }

    private OcrPage ReadAsItLies(GrayImage image)
    {
        var options = new TesseractOptions { DotsPerInch = image.DotsPerInch };
        return Tesseract.Read(image.File, context, options, cancellation).FirstOrDefault() ?? new OcrPage(1);
    }
}
