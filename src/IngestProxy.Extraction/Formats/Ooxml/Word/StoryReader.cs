using IngestProxy.Extraction.Formats.Prose;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Ooxml.Word;

/// <summary>
/// Writes a run of paragraphs and tables: the body, a header, a note or a text box. Word 2003's XML has nearly the same
/// elements, but keeps its notes, comments and headers in the body.
/// </summary>
/// <param name="document">What the story refers to.</param>
/// <param name="xml">The story's part.</param>
/// <param name="kind">Which story it is.</param>
/// <param name="part">The name of its part, if that is not the main one.</param>
internal sealed partial class StoryReader(WordDocument document, PartReader xml, StoryKind kind, string? part = null)
{
    private readonly StoryStructure? _structure =
        document.Reading.Text.WantsPages && kind is not StoryKind.Margin ? new(document, xml, part) : null;

    private bool IsBody => kind is StoryKind.Body;

    /// <summary>The section that the body ends with, once its end has been read.</summary>
    public Section? LastSection { get; private set; }

    /// <summary>Whether any run had text.</summary>
    public bool HasText { get; private set; }

    private RecordedPages? Pages => _structure?.Pages;

    /// <summary>Writes the blocks in the current element, with their pages.</summary>
    /// <param name="text">Where to write.</param>
    /// <param name="statedPages">Finds how many pages the file says that it has.</param>
    public void WriteBody(TextSink text, Func<int?> statedPages)
    {
        _structure?.Pages = RecordedPages.Start(text);
        WriteBlocks(text);
        Pages?.Finish(statedPages());
    }

    /// <summary>
    /// Writes the blocks in the current element. Content controls and other wrappers are looked through.
    /// </summary>
    public void WriteBlocks(TextSink text)
    {
        var alternatives = default(AlternateContent);
        var tail = new ParagraphTail(document);
        for (var scope = xml.Enter(); !text.IsFull && xml.NextDescendant(scope); )
        {
            if (tail.IsDropCap && xml.Name is "tbl" or "tc" or "sectPr" or "altChunk")
            {
                tail.MoveTo(text);
            }

            switch (xml.Name)
            {
                case "p":
                    WriteParagraph(text, tail);
                    break;
                case "tbl":
                    text.MarkTableStart();
                    WriteBlocks(text);
                    text.EndTable();
                    break;
                case "tr":
                    Pages?.StartRow();
                    WriteBlocks(text);
                    Pages?.EndRow();
                    text.EndRow();
                    break;
                case "tc":
                    Pages?.StartCell();
                    text.StartCell();
                    break;
                case "sectPr" when IsBody:
                    LastSection = ReadSection(text);
                    break;
                case "altChunk" when IsBody && text == document.Reading.Text:
                    document.Reading.WriteEmbeddedFile(document.Links[xml.RelationshipId]);
                    text.EndBlock();
                    break;
                default:
                    alternatives.Choose(xml, text.Length);
                    _structure?.ReadInTable(text);
                    break;
            }
        }

        if (tail.IsDropCap)
        {
            tail.MoveTo(text);
        }
    }

    private void WriteParagraph(TextSink text, ParagraphTail tail)
    {
        tail.IsDropCap = false;
        Pages?.StartParagraph();
        WriteRuns(text, tail);
        if (tail.IsDropCap)
        {
            return;
        }

        var endsSection = tail.Section is not null;
        tail.MoveTo(text);
        if (endsSection)
        {
            Pages?.StartSection();
        }
    }

    // The breaks in a text box, a note or a header are not those of the body's pages.
    private void WriteBlocksApart(TextSink text)
    {
        var pages = Pages;
        _structure?.Pages = null;
        WriteBlocks(text);
        _structure?.Pages = pages;
    }

    private void ReadProperties(TextSink text, ParagraphTail tail)
    {
        var properties = default(ParagraphProperties);
        for (var scope = xml.Enter(); xml.NextDescendant(scope); )
        {
            if (xml.Name == "sectPr" && IsBody)
            {
                tail.Section = ReadSection(tail.Boxes);
            }
            else if (xml.Name == "framePr")
            {
                tail.IsDropCap = (xml["dropCap"] ?? xml["drop-cap"]) is "drop" or "margin";
            }
            else
            {
                properties.Read(xml, wantsStyle: _structure is not null);
            }
        }

        if (properties.DrawnLabel is { } label)
        {
            text.AppendPlainOnly($"{label} ");
        }

        if (tail.Section is { } section)
        {
            document.WriteParts(section.Headers, text);
        }

        if (properties.Own.List is > 0 and int list && kind is not StoryKind.Note)
        {
            document.WriteLabel(list, properties.Own.ListLevel ?? 0, text);
        }

        _structure?.MarkParagraph(properties, text);
    }

    private Section ReadSection(TextSink forInlineHeaders)
    {
        var section = Section.Read(xml, document.Links, () =>
        {
            forInlineHeaders.MarkPlainOnlyStart();
            WriteBlocksApart(forInlineHeaders);
            forInlineHeaders.MarkPlainOnlyEnd();
        });
        Pages?.SetSectionStart(section.Start);
        return section;
    }
}
