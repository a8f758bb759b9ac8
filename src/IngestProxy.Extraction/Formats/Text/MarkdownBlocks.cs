using System.Buffers;
using IngestProxy.Extraction.Formats.Html;
using IngestProxy.Extraction.Formats.Prose;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;
using Markdig.Extensions.Footnotes;
using Markdig.Extensions.Tables;
using Markdig.Extensions.TaskLists;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace IngestProxy.Extraction.Formats.Text;

/// <summary>
/// Reports the blocks of parsed Markdown. Its raw HTML is read as a page's is, and so comes out as text.
/// </summary>
internal sealed class MarkdownBlocks(ExtractionContext context)
{
    private static readonly SearchValues<char> NameEnds = SearchValues.Create(" \t\r\n/>");

    private readonly TextSink _text = context.Text;
    private int _listDepth;

    // The parser refuses a deep tree, which bounds the recursion.
    public void Report(Block block)
    {
        switch (block)
        {
            case ListBlock list:
                ReportList(list);
                break;
            case Table table:
                ReportTable(table);
                break;
            case LinkReferenceDefinitionGroup:
                break;
            case ContainerBlock container:
                if (container is Footnote note)
                {
                    _text.MarkText($"{NoteMarks.Spell($"{note.Order}")} ");
                }

                foreach (var child in container)
                {
                    Report(child);
                }

                break;
            case HtmlBlock html:
                HtmlExtractor.MarkBlocks(html.Lines.ToString(), context);
                break;
            case CodeBlock code:
                _text.MarkPreformatted();
                _text.MarkBlock(code.Lines.ToString());
                break;
            case LeafBlock { Inline: { } inlines }:
                if (block is HeadingBlock heading)
                {
                    _text.MarkHeading(heading.Level);
                }

                Report(inlines);
                _text.MarkBlockEnd();
                break;
        }
    }

    private void ReportList(ListBlock list)
    {
        var number = HtmlHints.Number(list.OrderedStart) ?? 1;
        _listDepth++;
        foreach (var item in list)
        {
            _text.MarkListItem(_listDepth - 1, list.IsOrdered ? $"{number++}{list.OrderedDelimiter}" : "");
            Report(item);
            _text.MarkBlockEnd();
        }

        _listDepth--;
    }

    private void ReportTable(Table table)
    {
        _text.MarkTableStart(TableKind.Data);
        foreach (var row in table.OfType<TableRow>())
        {
            foreach (var cell in row)
            {
                _text.MarkCell();
                Report(cell);
            }

            _text.MarkRowEnd();
        }

        _text.MarkTableEnd();
    }

    private void Report(Inline inline)
    {
        switch (inline)
        {
            case LiteralInline literal:
                _text.MarkText(literal.Content.AsSpan());
                break;
            case ContainerInline container:
                var isLink = container is LinkInline { IsImage: false };
                if (isLink)
                {
                    _text.MarkLinkStart(((LinkInline)container).Url);
                }

                if (container is DelimiterInline delimiter)
                {
                    _text.MarkText(delimiter.ToLiteral());
                }

                foreach (var child in container)
                {
                    Report(child);
                }

                if (isLink)
                {
                    _text.MarkLinkEnd();
                }

                break;
            case AutolinkInline link:
                _text.MarkLinkStart(link.IsEmail ? $"mailto:{link.Url}" : link.Url);
                _text.MarkText(link.Url);
                _text.MarkLinkEnd();
                break;
            case TaskList task:
                _text.MarkCheckBox(task.Checked);
                break;
            default:
                _text.MarkText(TextOf(inline));
                break;
        }
    }

    private static string TextOf(Inline inline) =>
        inline switch
        {
            CodeInline code => code.Content,
            HtmlEntityInline entity => entity.Transcoded.ToString(),
            FootnoteLink { IsBackLink: false } link => NoteMarks.Spell($"{link.Footnote.Order}"),
            LineBreakInline => " ",
            HtmlInline html => TextOfTag(html.Tag),
            _ => "",
        };

    // What only looks like a tag, as in List<String>, is text.
    private static string TextOfTag(string tag)
    {
        var name = tag.AsSpan(1).TrimStart('/');
        name = name[..Math.Max(0, name.IndexOfAny(NameEnds))];
        return HtmlElements.Named(name.ToString().ToLowerInvariant()) switch
        {
            HtmlElement.Unknown => name is ['!', ..] ? "" : tag,
            HtmlElement.Inline or HtmlElement.Link or HtmlElement.Void => "",
            _ => " ",
        };
    }
}
