namespace IngestProxy.Extraction.Formats.Pdf.Layout.Model;

/// <summary>Words that the content draws one after another on one baseline. They may be of several cells.</summary>
/// <param name="First">Their place in <see cref="LayoutPage.Words"/>.</param>
/// <param name="Count">At least one.</param>
/// <param name="StartsParagraph">As in the plain text.</param>
/// <param name="Kind">How it takes part in the layout.</param>
internal readonly record struct SourceLine(int First, int Count, bool StartsParagraph, LineKind Kind);

internal enum LineKind : byte
{
    Level,

    /// <summary>It is turned against the rest of the page, and counts as one word.</summary>
    Turned,

    /// <summary>It is the value of a form's field.</summary>
    Field,
}
