using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Rtf;

/// <summary>Reads Rich Text Format, as its specification 1.9.1 describes it.</summary>
internal sealed class RtfExtractor : IFormatExtractor
{
    public void Extract(DocumentInput input, ExtractionContext context) => new RtfParser(input.Bytes.Span, context).Read();
}
