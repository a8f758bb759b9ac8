namespace IngestProxy.Extraction.Markup;

internal enum XmlToken
{
    EndOfPart,
    StartTag,
    EndTag,
    Text,
}
