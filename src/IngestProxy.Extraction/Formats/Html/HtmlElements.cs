namespace IngestProxy.Extraction.Formats.Html;

/// <summary>The elements of HTML by their names, which the tokenizer gives in lower case.</summary>
internal static class HtmlElements
{
    // csharpier-ignore
    public static HtmlElement Named(ReadOnlySpan<char> name) =>
        name switch
        {
            "span" or "b" or "i" or "u" or "s" or "em" or "strong" or "font" or "sub" or "sup" or "code" or "kbd"
                or "tt" or "samp" or "var" or "small" or "big" or "mark" or "ins" or "abbr" or "cite" or "q" or "strike"
                or "label" or "picture" or "video" or "audio" or "button" or "time" or "svg" or "script"
                or "style" => HtmlElement.Inline,
            "meta" or "link" or "base" or "col" or "area" or "embed" or "param" or "source" or "track" or "wbr"
                or "frame" or "basefont" or "head" or "colgroup" => HtmlElement.Void,
            "html" or "body" => HtmlElement.Root,
            "a" => HtmlElement.Link,
            "img" => HtmlElement.Image,
            "input" => HtmlElement.Input,
            "br" => HtmlElement.LineBreak,
            "select" => HtmlElement.Select,
            "option" => HtmlElement.Option,
            "mi" or "mn" or "mo" or "mtext" => HtmlElement.MathToken,
            "del" or "template" or "datalist" or "annotation" or "annotation-xml" => HtmlElement.Unshown,
            "div" or "blockquote" or "address" or "article" or "aside" or "caption" or "center" or "details" or "dialog"
                or "fieldset" or "figcaption" or "figure" or "footer" or "form" or "header" or "hgroup" or "legend"
                or "main" or "noframes" or "section" or "summary" => HtmlElement.Block,
            "hr" => HtmlElement.Rule,
            "p" => HtmlElement.Paragraph,
            ['h', >= '1' and <= '6'] => HtmlElement.Heading,
            "pre" or "listing" or "xmp" => HtmlElement.Preformatted,
            "nav" => HtmlElement.Navigation,
            "dt" or "dd" => HtmlElement.Definition,
            "li" => HtmlElement.Item,
            "ul" or "ol" or "menu" or "dir" or "dl" => HtmlElement.List,
            "td" or "th" => HtmlElement.Cell,
            "tr" => HtmlElement.Row,
            "thead" or "tbody" or "tfoot" => HtmlElement.RowGroup,
            "table" => HtmlElement.Table,
            _ => HtmlElement.Unknown,
        };

    public static bool IsBlock(this HtmlElement element) => element >= HtmlElement.Block;

    public static bool IsPartOfTable(this HtmlElement element) => element >= HtmlElement.Cell;

    public static bool HasNoContent(this HtmlElement element) =>
        element
            is HtmlElement.Void
                or HtmlElement.Image
                or HtmlElement.Input
                or HtmlElement.LineBreak
                or HtmlElement.Rule;
}
