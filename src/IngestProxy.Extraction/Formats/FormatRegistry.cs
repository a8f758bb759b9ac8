using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Formats.Html;
using IngestProxy.Extraction.Formats.Text;
using IngestProxy.Extraction.Formats.Xml;

namespace IngestProxy.Extraction.Formats;

/// <summary>Which extractor reads which media type. A new format adds one line.</summary>
internal static class FormatRegistry
{
    /// <returns>Null for a type without a parser, which is no error: such a file has a type and no text.</returns>
    public static IFormatExtractor? Find(string mediaType) => mediaType switch
    {
        MarkupTypes.Html or MarkupTypes.Xhtml => new HtmlExtractor(),

        // The families come last, so that a parser for one of their members wins.
        _ when MarkupTypes.IsXml(mediaType) => new XmlExtractor(),
        _ when TextTypes.IsText(mediaType) => new PlainTextExtractor(),
        _ => null,
    };
}
