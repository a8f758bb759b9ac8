using IngestProxy.Extraction.Formats.Html;
using IngestProxy.Extraction.Formats.Prose;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Rtf;

/// <summary>Reads Rich Text Format, as its specification 1.9.1 describes it.</summary>
internal sealed class RtfExtractor : IFormatExtractor
{
    public void Extract(DocumentInput input, ExtractionContext context)
    {
        var pages = RecordedPages.Start(context.Text);
        new RtfParser(input.Bytes.Span, context, pages).Read();
        pages?.Finish(context.Metadata.Pages);
        if (context.Metadata.All is not { } all)
        {
            return;
        }

        // In a pass of its own, which cannot change the text: the user's properties may stand anywhere.
        new RtfParser(input.Bytes.Span, context.WithoutOutput(), pages: null, all).Read();
    }

    /// <summary>Writes the body of a mail, which has no pages, and whose properties stay as they are.</summary>
    public static void WriteBody(ReadOnlySpan<byte> body, ExtractionContext context)
    {
        var page = context.Text.WantsStructure ? EncapsulatedHtml.Find(body) : null;
        if (page is not null)
        {
            context.Text.MarkPlainOnlyStart();
        }

        new RtfParser(body, context.ForPart(), pages: null).Read();
        if (page is null)
        {
            return;
        }

        context.Text.MarkPlainOnlyEnd();
        HtmlExtractor.MarkBlocks(page, context);
    }
}
