using IngestProxy.Extraction.Formats.Prose;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.OpenDocument;

/// <summary>Reports what kind of block each paragraph is, and the page breaks that its style has.</summary>
internal sealed class OpenDocumentParagraphs(
    TextSink text,
    Lazy<OpenDocumentStyles> styles,
    Func<string, string?> attribute
)
{
    /// <summary>Those of the body, or of the open frame or note.</summary>
    public OpenDocumentLists Lists { get; set; } = new(styles);

    public bool IsPreformatted { get; private set; }

    /// <summary>Starts a <c>text:p</c> or a <c>text:h</c>.</summary>
    /// <returns>Whether a page break follows it.</returns>
    public bool Start(bool isHeading, RecordedPages? pages)
    {
        var style = styles.Value.Paragraphs.Find(attribute("style-name"));
        if (style.BreaksPageBefore is true)
        {
            pages?.Add(PageBreakKind.UnlessAtTop);
        }

        var label = Lists.NextItem(style.ListStyle);
        if (isHeading)
        {
            var level = Number("outline-level") ?? Number("level") ?? Math.Max(style.HeadingLevel ?? 1, 1);
            var isInOutline = !Lists.IsInList && style.ListStyle is not "" && attribute("is-list-header") is not "true";
            var restart = attribute("restart-numbering") is "true" ? Number("start-value") : null;
            if (isInOutline)
            {
                label = Lists.NextHeading(level, restart);
            }

            style = style with { HeadingLevel = level };
        }

        (style with { ListLevel = Lists.Depth }).Mark(text, label);
        IsPreformatted = style.IsPreformatted is true;
        return style.BreaksPageAfter is true;
    }

    public int? Number(string name) => int.TryParse(attribute(name), out var number) ? number : null;
}
