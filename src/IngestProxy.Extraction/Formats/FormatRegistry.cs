using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Formats.Doc;
using IngestProxy.Extraction.Formats.Html;
using IngestProxy.Extraction.Formats.Images;
using IngestProxy.Extraction.Formats.Ooxml;
using IngestProxy.Extraction.Formats.Ooxml.Excel;
using IngestProxy.Extraction.Formats.Ooxml.Packaging;
using IngestProxy.Extraction.Formats.Ooxml.PowerPoint;
using IngestProxy.Extraction.Formats.Ooxml.Word;
using IngestProxy.Extraction.Formats.Pdf;
using IngestProxy.Extraction.Formats.Rtf;
using IngestProxy.Extraction.Formats.Text;
using IngestProxy.Extraction.Formats.Xml;

namespace IngestProxy.Extraction.Formats;

/// <summary>Which extractor reads which media type. A new format adds one line.</summary>
internal static class FormatRegistry
{
    /// <returns>Null for a type without a parser, which is no error: such a file has a type and no text.</returns>
    public static IFormatExtractor? Find(string mediaType) => mediaType switch
    {
        "application/pdf" => new PdfExtractor(),
        MarkupTypes.Html or MarkupTypes.Xhtml => new HtmlExtractor(),
        "application/rtf" => new RtfExtractor(),
        "application/msword" or "application/msword2" => new DocExtractor(),
        OleDetector.Wrapper or OleDetector.Generic => new OleObjectExtractor(),
        OleDetector.EncryptedOoxml or OleDetector.RightsManaged => new EncryptedPackageExtractor(),
        _ when ImageExtractor.Reads(mediaType) => new ImageExtractor(),
        _ when PackageType.IsDocument(mediaType) => new WordExtractor(),
        _ when PackageType.IsWorkbook(mediaType) => new ExcelExtractor(),
        _ when PackageType.IsPresentation(mediaType) => new PowerPointExtractor(),

        // The families come last, so that a parser for one of their members wins.
        _ when MarkupTypes.IsXml(mediaType) => new XmlExtractor(),
        _ when TextTypes.IsText(mediaType) => new PlainTextExtractor(),
        _ => null,
    };
}
