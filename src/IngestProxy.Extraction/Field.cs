namespace IngestProxy.Extraction;

/// <summary>What can be asked of a file, in the order in which Elasticsearch lists its <c>properties</c>.</summary>
internal enum Field
{
    Content,
    Title,
    Author,
    Keywords,

    /// <summary>When the document was created.</summary>
    Date,
    ContentType,
    ContentLength,
    Language,
    Modified,
    Format,
    Identifier,
    Contributor,
    Coverage,
    Modifier,
    CreatorTool,
    Publisher,
    Relation,
    Rights,
    Source,
    Type,
    Description,
    PrintDate,
    MetadataDate,
    Latitude,
    Longitude,
    Altitude,
    Rating,
    Comments,

    // Elasticsearch has none of the rest, so they are given only on request.
    Name,
    Truncated,
    Pages,
    PageTexts,
    Mail,
    Embedded,
    Metadata,
    Gaps,
    Sha256,
}
