namespace IngestProxy.Extraction.Reading;

/// <summary>Finds the extractor for a media type, so that one format can read a file of another inside it.</summary>
internal interface IFormatRegistry
{
    /// <returns>Null for a type without a parser, which is no error: such a file has a type and no text.</returns>
    IFormatExtractor? Find(string mediaType);

    /// <summary>
    /// Finds an extractor only where Elasticsearch's <c>TikaImpl</c> has a parser. To that, a mail is plain text.
    /// </summary>
    IFormatExtractor? FindAsInElasticsearch(string mediaType);
}
