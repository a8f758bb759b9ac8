using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Rtf;

/// <summary>Reads Rich Text Format, as its specification 1.9.1 describes it.</summary>
internal sealed class RtfExtractor : IFormatExtractor
{
    public void Extract(DocumentInput input, ExtractionContext context)
    {
        new RtfParser(input.Bytes.Span, context).Read();
        if (context.Metadata.All is not { } all) return;

        // In a pass of its own, which cannot change the text: the user's properties may stand anywhere.
        new RtfParser(input.Bytes.Span, context.WithoutOutput(), all).Read();
    }
}
