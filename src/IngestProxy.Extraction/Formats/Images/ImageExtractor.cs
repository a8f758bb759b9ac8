using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Ocr;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Images;

/// <summary>An image has properties, and text only by OCR.</summary>
internal sealed class ImageExtractor : IFormatExtractor
{
    public static bool Reads(string mediaType) =>
        Tesseract.Reads(mediaType) || mediaType is "image/heic" or "image/heif" or "image/vnd.adobe.photoshop";

    public void Extract(DocumentInput input, ExtractionContext context)
    {
        if (!context.IsEmbedded) ImageProperties.Write(input, context.Metadata);
        var isReadable = Tesseract.Reads(context.MediaType);
        if (isReadable && context.UsesOcr) Recognize(input, context);
        else if (context.IsFileOfItsOwn && context.WantsText) context.Budget.NoteGap(isReadable ? Gaps.NeedsOcr : Gaps.Unsupported);
    }

    private static void Recognize(DocumentInput input, ExtractionContext context)
    {
        var hasPages = context.MediaType is "image/tiff";
        foreach (var page in UprightReader.ReadFile(input.Bytes, ImageProperties.OrientationOf(input), context))
        {
            if (hasPages) context.StartPage(page.Number);
            page.WriteTo(context.Text);
        }
    }
}
