using IngestProxy.Extraction.Formats.Prose;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Ooxml.Word;

/// <summary>
/// Reports what the elements of a story say beyond its plain text: styles, spans, links, pictures and pages.
/// </summary>
/// <param name="document">What the story refers to.</param>
/// <param name="xml">The story's part.</param>
/// <param name="part">That part's name, if it is not the main one.</param>
internal sealed class StoryStructure(WordDocument document, PartReader xml, string? part)
{
    // The plain text counts only the items that name their list themselves, so it has a counter of its own.
    private ListCounter? _lists;
    private bool _isInFallback;

    /// <summary>Null outside the body, as in its text boxes.</summary>
    public RecordedPages? Pages { get; set; }

    public void MarkParagraph(in ParagraphProperties properties, TextSink text)
    {
        var style = properties.StyleId is { } id ? properties.Own.Over(document.Styles.Find(id)) : properties.Own;
        if (style.BreaksPageBefore is true)
        {
            Pages?.Add(PageBreakKind.UnlessAtTop);
        }

        if (!text.WantsStructure)
        {
            return;
        }

        var label = properties.DrawnLabel is { } drawn ? ListNumber.OfDrawnLabel(drawn) : null;
        if (style.List is > 0 and int list && !properties.IsRemoved)
        {
            var depth = style.ListLevel ?? document.Numbering.LevelOfStyle(list, properties.StyleId) ?? 0;
            style = style with { ListLevel = depth };
            label = (_lists ??= new ListCounter(document.Numbering)).Next(list, depth);
        }

        style.Mark(text, label);
    }

    /// <summary>Starts the link that the current element is (17.16.22).</summary>
    public void StartLink(TextSink text)
    {
        if (!text.WantsStructure)
        {
            return;
        }

        var address = xml["dest"] ?? document.AddressOf(part, xml.RelationshipId);
        var place = xml["anchor"] ?? xml["bookmark"];
        text.MarkLinkStart(address is null || place is null ? address : $"{address}#{place}");
    }

    /// <summary>Looks at an element between the paragraphs of a table.</summary>
    public void ReadInTable(TextSink text)
    {
        if (xml.Name is "tcPrChange" or "trPrChange")
        {
            xml.Skip();
        }

        if (xml.Name is not ("gridSpan" or "gridBefore") || xml.Number("val") is not (> 0 and int columns))
        {
            return;
        }

        if (xml.Name == "gridBefore")
        {
            text.MarkCell();
        }

        text.MarkSpan(columns);
    }

    /// <summary>Looks at an element in a paragraph, and does not move on.</summary>
    public void ReadInRun(TextSink text)
    {
        switch (xml.Name)
        {
            case "lastRenderedPageBreak":
                Pages?.Add(PageBreakKind.Rendered);
                break;
            case "br" when xml.Peek("type") is "page":
                Pages?.Add(PageBreakKind.Forced);
                break;
            case "inline" or "object":
                Pages?.NoteText();
                break;
            case "Choice" or "Fallback":
                _isInFallback = xml.Name == "Fallback";
                break;
            case "docPr" when text.WantsStructure:
                AlternativeText.Mark(text, xml["descr"] is { Length: > 0 } description ? description : xml["title"]);
                break;

            // For older programs, a drawing is followed by the same picture in VML.
            case "shape" when text.WantsStructure:
                if (!_isInFallback)
                {
                    AlternativeText.Mark(text, xml["alt"]);
                }

                _isInFallback = false;
                break;
        }
    }
}
