using Markdig;
using Markdig.Extensions.Tables;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace IngestProxy.Extraction.Tests.Structure;

/// <summary>What Markdig finds in Markdown. Anything that the writers never mean to write fails the test.</summary>
internal static class ParsedMarkdown
{
    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder()
        .UsePipeTables()
        .UseEmphasisExtras(Markdig.Extensions.EmphasisExtras.EmphasisExtraOptions.Strikethrough)
        .Build();

    /// <summary>
    /// A kind and a text for each heading, paragraph, item, row and fence. A link is <c>⟦text→address⟧</c>.
    /// </summary>
    public static List<(string Kind, string Text)> Lines(string markdown) =>
        [.. Markdig.Markdown.Parse(markdown, Pipeline).SelectMany(block => LinesOf(block, depth: 0))];

    private static IEnumerable<(string, string)> LinesOf(Block block, int depth) =>
        block switch
        {
            HeadingBlock heading => [($"h{heading.Level}", TextOf(heading.Inline))],
            ParagraphBlock paragraph => [("p", TextOf(paragraph.Inline))],
            FencedCodeBlock code => [("pre", code.Lines.ToString())],
            ListBlock list => list.Cast<ListItemBlock>().SelectMany(item => LinesOf(list, item, depth)),
            Table table => table.Cast<TableRow>().Select(row => (row.IsHeader ? "header" : "row", TextOf(row))),
            _ => throw new InvalidDataException($"A {block.GetType().Name} was found."),
        };

    private static IEnumerable<(string, string)> LinesOf(ListBlock list, ListItemBlock item, int depth)
    {
        var marker = list.IsOrdered ? $"{item.Order}{list.OrderedDelimiter}" : "-";
        var own = ($"item {depth} {marker}", TextOf(Assert.IsType<ParagraphBlock>(item[0]).Inline));
        return item.Skip(1).SelectMany(inner => LinesOf(Assert.IsType<ListBlock>(inner), depth + 1)).Prepend(own);
    }

    private static string TextOf(TableRow row) =>
        string.Join(
            '\t',
            row.Cast<TableCell>().Select(cell => cell.Count == 0 ? "" : TextOf(((ParagraphBlock)cell.Single()).Inline))
        );

    private static string TextOf(Inline? inline) =>
        inline switch
        {
            null => "",
            LiteralInline literal => literal.Content.ToString(),
            HtmlEntityInline entity => entity.Transcoded.ToString(),
            LinkInline { IsImage: false } link => $"⟦{string.Concat(link.Select(TextOf))}→{link.Url}⟧",

            // Markdig keeps a bracket that opens no link in this form.
            LinkDelimiterInline bracket => bracket.ToLiteral() + string.Concat(bracket.Select(TextOf)),
            ContainerInline container when container.GetType() == typeof(ContainerInline) => string.Concat(
                container.Select(TextOf)
            ),
            _ => throw new InvalidDataException($"A {inline.GetType().Name} was found."),
        };
}
