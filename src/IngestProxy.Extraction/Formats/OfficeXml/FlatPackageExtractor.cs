using IngestProxy.Extraction.Detection.Charsets;
using IngestProxy.Extraction.Formats.Ooxml;
using IngestProxy.Extraction.Formats.Xml;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Packaging;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.OfficeXml;

/// <summary>
/// A document or presentation that Office 2007 or later has saved as XML. It reads as its zipped form does.
/// </summary>
internal sealed class FlatPackageExtractor : IFormatExtractor
{
    public void Extract(DocumentInput input, ExtractionContext context)
    {
        using var spool = new Spool();
        var xml = XmlSource.ToUtf8(input.Bytes, Charset.StatedIn(context.Request), spool);
        var package = new OpcPackage(FlatPackage.Read(xml, context.Budget), context.Budget);
        var ofZippedForm = PackageType.Of(package) is { } type ? context.FindExtractor(type) : null;
        if (ofZippedForm is PackageExtractor extractor)
        {
            extractor.Extract(package, context);
        }
        else
        {
            new XmlExtractor().Extract(input, context);
        }
    }
}
