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
        if (context.UsesOcr && Tesseract.Reads(context.MediaType)) Tesseract.Read(input.Bytes, context);
    }
}
