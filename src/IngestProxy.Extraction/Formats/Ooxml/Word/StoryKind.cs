namespace IngestProxy.Extraction.Formats.Ooxml.Word;

internal enum StoryKind
{
    /// <summary>Only the body may lead to other stories, so that none can lead back to itself.</summary>
    Body,

    /// <summary>A header or a footer, which only the plain text gets.</summary>
    Margin,
    BuildingBlock,

    /// <summary>
    /// Notes and comments are read ahead of their place, so their lists must not count on the body's.
    /// </summary>
    Note,
}
