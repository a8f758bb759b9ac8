namespace IngestProxy.Extraction.Markup;

/// <summary>What becomes of an element's content.</summary>
internal enum Content
{
    /// <summary>The content is treated as that of the parent is.</summary>
    Inherited,

    /// <summary>The element's characters are text.</summary>
    Text,

    /// <summary>The element's characters are not text, but the elements in it are looked at.</summary>
    Structure,

    /// <summary>Nothing in the element is looked at.</summary>
    Skipped,
}
