namespace IngestProxy.Extraction.Markup;

/// <summary>What becomes of an element's content.</summary>
internal enum Content
{
    /// <summary>The same as of its parent's.</summary>
    Inherited,

    /// <summary>Its characters are text.</summary>
    Text,

    /// <summary>Its characters are not text, but the elements in it are looked at.</summary>
    Structure,

    /// <summary>Nothing in it is looked at.</summary>
    Skipped,
}
