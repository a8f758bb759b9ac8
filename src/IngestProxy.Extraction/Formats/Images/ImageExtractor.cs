using IngestProxy.Extraction.Formats.Pdf.Layout;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Ocr;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Images;

/// <summary>An image has properties, and text only by OCR.</summary>
internal sealed class ImageExtractor : IFormatExtractor
{
    public static bool Reads(string mediaType) =>
        Tesseract.Reads(mediaType) || mediaType is "image/heic" or "image/heif" or "image/vnd.adobe.photoshop";

    public void Extract(DocumentInput input, ExtractionContext context)
    {
        if (!context.IsEmbedded)
        {
            ImageProperties.Write(input, context.Metadata);
        }

        var isReadable = Tesseract.Reads(context.MediaType);
        if (isReadable && context.UsesOcr)
        {
            Recognize(input, context);
        }
        else if (context.IsStandaloneFile && context.WantsText)
        {
            context.Budget.NoteGap(isReadable ? Gaps.NeedsOcr : Gaps.Unsupported);
        }
    }

    private static void Recognize(DocumentInput input, ExtractionContext context)
    {
        var hasPages = context.MediaType is "image/tiff";
        var layout = context.Text.WantsStructure ? new DocumentLayout(context) : null;
        var number = TextSink.NoPage;
        var reader = new UprightReader(context, context.Budget.Cancellation);
        foreach (var page in reader.ReadFile(input.Bytes, ImageProperties.OrientationOf(input)))
        {
            if (context.Text.IsFull)
            {
                break;
            }

            if (hasPages)
            {
                context.StartPage(number = page.Number);
            }

            context.Text.MarkPlainOnlyStart();
            page.WriteTo(context.Text);
            context.Text.MarkPlainOnlyEnd();
            layout?.Add(number, page);
        }

        layout?.Flush(number);
    }
}
