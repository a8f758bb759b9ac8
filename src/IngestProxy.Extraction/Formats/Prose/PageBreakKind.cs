namespace IngestProxy.Extraction.Formats.Prose;

internal enum PageBreakKind
{
    /// <summary>No page starts, as at a section that goes on where the last one ends.</summary>
    None,

    /// <summary>
    /// The program that saved the file found that a page ends here. It may only repeat a forced break.
    /// </summary>
    Rendered,

    /// <summary>The author's own.</summary>
    Forced,

    /// <summary>A paragraph must be the first of a page, and may be so already.</summary>
    UnlessAtTop,
    ToOddPage,
    ToEvenPage,
}
