namespace IngestProxy.Extraction;

/// <summary>What can be asked of a file.</summary>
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

    // The rest are given only on request.
    Name,
    Truncated,
    Pages,
    PageTexts,
    Mail,
    Embedded,
    Metadata,
    Gaps,
    Sha256,
    Markdown,
    Passages,
}
