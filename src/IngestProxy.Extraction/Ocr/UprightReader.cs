using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Ocr;

/// <summary>
/// Reads a picture whichever way up it lies. Most lie upright and are read once. A doubtful one is read again in other
/// positions, which works on a few lines too, where Tesseract's own search for the orientation gives up.
/// </summary>
internal static class UprightReader
{
    public static OcrPage Read(GrayImage image, ExtractionContext context) => BestTurn(image, ReadAsItLies(image, context), context);

    /// <param name="file">Of a type that Tesseract <see cref="Tesseract.Reads"/>.</param>
    /// <param name="orientation">As its Exif data gives it.</param>
    /// <param name="context">Has its type.</param>
    public static List<OcrPage> ReadFile(ReadOnlyMemory<byte> file, int orientation, ExtractionContext context)
    {
        // Tesseract heeds the orientation only of a TIFF.
        if (orientation != GrayImage.Upright && GrayImage.Decode(file, context.MediaType)?.Oriented(orientation) is { } shown)
        {
            return [Read(shown, context)];
        }

        var pages = Tesseract.Read(file, context);
        if (!pages.Exists(page => page.IsDoubtful)) return pages;
        if (GrayImage.Decode(file, context.MediaType) is { } image) return [BestTurn(image, pages[0], context)];

        // The other formats cannot be turned here, so Tesseract is asked to.
        var turned = Tesseract.Read(file, context, findsOrientation: true).ToLookup(page => page.Number);
        return pages.ConvertAll(page => turned[page.Number].FirstOrDefault() is { } other ? Better(page, other) : page);
    }

    private static OcrPage BestTurn(GrayImage image, OcrPage asItLies, ExtractionContext context)
    {
        var best = asItLies;
        foreach (var turn in (int[])[GrayImage.HalfTurn, GrayImage.TurnRight, GrayImage.TurnLeft])
        {
            if (!best.IsDoubtful) break;
            best = Better(best, ReadAsItLies(image.Oriented(turn), context));
        }

        return best;
    }

    private static OcrPage ReadAsItLies(GrayImage image, ExtractionContext context) =>
        Tesseract.Read(image.File, context, image.DotsPerInch).FirstOrDefault() ?? new OcrPage(1);

    private static OcrPage Better(OcrPage first, OcrPage second) => second.SureCharacters > first.SureCharacters ? second : first;
}
