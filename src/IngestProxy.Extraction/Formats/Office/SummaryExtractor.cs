using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Office;

/// <summary>Gives the properties of an OLE2 file whose text we do not read.</summary>
internal sealed class SummaryExtractor : IFormatExtractor
{
    public void Extract(DocumentInput input, ExtractionContext context)
    {
        using var file = new CompoundFile(input);
        context.Budget.NoteGap(Gaps.Unsupported);
        SummaryProperties.Read(file, context.Metadata);
    }
}
