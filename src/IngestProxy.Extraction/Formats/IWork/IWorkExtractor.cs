using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.IWork;

/// <summary>Pages, Numbers and Keynote of iWork '09, each a zip with one XML file.</summary>
internal sealed class IWorkExtractor : IFormatExtractor
{
    public const string Pages = "application/vnd.apple.pages",
        Numbers = "application/vnd.apple.numbers";
    public const string Keynote = "application/vnd.apple.keynote";

    public void Extract(DocumentInput input, ExtractionContext context)
    {
        var zip = new BoundedZip(input.Bytes, context.Budget);
        new IWorkText(context).Walk(() => zip.Open("index.apxl") ?? zip.Open("index.xml"));
        context.Metadata.ListFields();
    }
}
