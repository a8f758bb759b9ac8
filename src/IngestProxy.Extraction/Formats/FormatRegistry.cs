using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Formats.Archives;
using IngestProxy.Extraction.Formats.ContentLines;
using IngestProxy.Extraction.Formats.Doc;
using IngestProxy.Extraction.Formats.Epub;
using IngestProxy.Extraction.Formats.Html;
using IngestProxy.Extraction.Formats.Images;
using IngestProxy.Extraction.Formats.IWork;
using IngestProxy.Extraction.Formats.Mail;
using IngestProxy.Extraction.Formats.Office;
using IngestProxy.Extraction.Formats.OfficeXml;
using IngestProxy.Extraction.Formats.Ooxml;
using IngestProxy.Extraction.Formats.Ooxml.Excel;
using IngestProxy.Extraction.Formats.Ooxml.PowerPoint;
using IngestProxy.Extraction.Formats.Ooxml.Word;
using IngestProxy.Extraction.Formats.OpenDocument;
using IngestProxy.Extraction.Formats.Pdf;
using IngestProxy.Extraction.Formats.Ppt;
using IngestProxy.Extraction.Formats.Publisher;
using IngestProxy.Extraction.Formats.Rtf;
using IngestProxy.Extraction.Formats.Text;
using IngestProxy.Extraction.Formats.Visio;
using IngestProxy.Extraction.Formats.Xls;
using IngestProxy.Extraction.Formats.Xlsb;
using IngestProxy.Extraction.Formats.Xml;
using IngestProxy.Extraction.Packaging;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats;

/// <summary>Which extractor reads which media type. A new format adds one line.</summary>
internal sealed class FormatRegistry : IFormatRegistry
{
    public static FormatRegistry Instance { get; } = new();

    public IFormatExtractor? Find(string mediaType) =>
        mediaType switch
        {
            "application/pdf" => new PdfExtractor(),
            MarkupTypes.Html or MarkupTypes.Xhtml => new HtmlExtractor(),
            MarkupTypes.Word2003 => new Word2003Extractor(),
            MarkupTypes.Excel2003 => new Excel2003Extractor(),
            MarkupTypes.FlatPackage => new FlatPackageExtractor(),
            "application/rtf" => new RtfExtractor(),
            "application/msword" or "application/msword2" => new DocExtractor(),
            "application/vnd.ms-excel"
            or "application/vnd.ms-excel.workspace.3"
            or "application/vnd.ms-excel.workspace.4"
            or "application/vnd.ms-excel.sheet.2"
            or "application/vnd.ms-excel.sheet.3"
            or "application/vnd.ms-excel.sheet.4"
            or "application/x-tika-msworks-spreadsheet"
            or "application/vnd.ms-graph" => new XlsExtractor(),
            "application/vnd.ms-excel.sheet.binary.macroenabled.12" => new XlsbExtractor(),
            "application/vnd.ms-powerpoint" => new PptExtractor(),
            "application/x-mspublisher" => new PublisherExtractor(),
            "application/vnd.visio" => new VsdExtractor(),
            _ when mediaType.StartsWith("application/vnd.ms-visio.", StringComparison.Ordinal) => new VsdxExtractor(),
            _ when OleDetector.HasOnlyProperties(mediaType) => new SummaryExtractor(),
            OleDetector.Wrapper or OleDetector.Generic => new OleObjectExtractor(),
            OleDetector.EncryptedOoxml or OleDetector.RightsManaged => new EncryptedPackageExtractor(),
            FlatDocumentExtractor.MediaType => new FlatDocumentExtractor(),
            "application/epub+zip" or "application/x-ibooks+zip" => new EpubExtractor(),
            IWorkExtractor.Pages or IWorkExtractor.Numbers or IWorkExtractor.Keynote => new IWorkExtractor(),
            OutlookExtractor.MediaType => new OutlookExtractor(),
            "application/vnd.ms-tnef" => new TnefExtractor(),
            "application/zip" => new ZipExtractor(),
            "application/x-tar" or "application/x-gtar" => new TarExtractor(),
            "application/x-7z-compressed" => new SevenZipExtractor(),
            "application/x-rar-compressed" => new RarExtractor(),
            _ when CompressedFileExtractor.Reads(mediaType) => new CompressedFileExtractor(),
            _ when ContentLinesExtractor.Reads(mediaType) => new ContentLinesExtractor(),
            _ when OpenDocumentExtractor.Reads(mediaType) => new OpenDocumentExtractor(),
            _ when MailExtractor.Reads(mediaType) => new MailExtractor(),
            _ when ImageExtractor.Reads(mediaType) => new ImageExtractor(),
            _ when PackageType.IsDocument(mediaType) => new WordExtractor(),
            _ when PackageType.IsWorkbook(mediaType) => new ExcelExtractor(),
            _ when PackageType.IsPresentation(mediaType) => new PowerPointExtractor(),

            // The families come last, so that a parser for one of their members wins.
            _ when MarkupTypes.IsXml(mediaType) => new XmlExtractor(),
            _ when TextTypes.IsText(mediaType) => new PlainTextExtractor(),
            _ => null,
        };

    public IFormatExtractor? FindAsInElasticsearch(string mediaType) =>
        Find(mediaType) switch
        {
            ZipExtractor or TarExtractor or SevenZipExtractor or CompressedFileExtractor or TnefExtractor => null,
            RarExtractor or ImageExtractor or VsdxExtractor => null,
            MailExtractor or ContentLinesExtractor => new PlainTextExtractor(),
            var extractor => extractor,
        };
}
